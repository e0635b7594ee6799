#!/usr/bin/env node
// npm links a bin only if it exists at install time, which dist/ does not.
import '../dist/index.js';
