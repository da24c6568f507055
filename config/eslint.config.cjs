// These rules catch faults, and users' text that would reach the page as HTML.
const js = require('@eslint/js');
const unsanitized = require('eslint-plugin-no-unsanitized');
const globals = require('globals');

module.exports = [
  js.configs.recommended,
  unsanitized.configs.recommended,
  {
    languageOptions: { ecmaVersion: 2022, sourceType: 'module', globals: globals.browser },
    rules: {
      'array-callback-return': 'error',
      'consistent-return': 'error',
      curly: 'error',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
];
