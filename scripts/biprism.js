#!/usr/bin/env node
// The command of the root package. The path holds both in a checkout and once the packages are bundled.
import '../node_modules/@biprism/cli/bin/biprism.js';
