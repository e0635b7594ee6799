name: Check

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      # Marks a shader's errors at their lines in a pull request.
      - run: node_modules/.bin/biprism check src --format github
      - run: npm run check
      - run: npm run build
