import { dirname, join, relative, sep } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders of src/. Each may import only from those before it. */
const LAYERS = [
  'diagnostics',
  'platform',
  'frameworks',
  'msbuild',
  'graph',
  'plan',
  'schedule',
  'runners',
  'cache',
  'report',
  'scaffold',
  'workspace',
  'cli',
];

/** Unlike no-restricted-imports, this resolves the path, and so also sees nested folders and `import()`. */
const importDirection = {
  create(context) {
    const layerOf = (path) => LAYERS.indexOf(relative(join(import.meta.dirname, 'src'), path).split(sep)[0]);
    const own = layerOf(context.filename);
    const check = ({ source }) => {
      if (own < 0 || !source?.value?.startsWith('.')) return;
      const other = layerOf(join(dirname(context.filename), source.value));
      if (other > own) context.report({ node: source, message: `${LAYERS[own]}/ must not import ${LAYERS[other]}/.` });
    };
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};

export default defineConfig(
  { ignores: ['**/dist', '**/obj', 'examples/**/bin', 'test/cases'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['bin/*.js'], languageOptions: { sourceType: 'commonjs' } },
  {
    files: ['**/*.ts'],
    extends: [ts.configs.strict],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { layers: { rules: { 'import-direction': importDirection } } },
    rules: {
      'layers/import-direction': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['test/**/*.ts'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
