import examples from 'virtual:course';
import { parameter } from './address.js';
import { showExample } from './example-page.js';

showExample(examples.find(({ id }) => id === parameter('example')) ?? examples[0]).catch(reportError);
