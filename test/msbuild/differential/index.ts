export { compare, writeSamples } from './compare.js';
export { languageSample } from './language.js';
export { Random } from './random.js';
export { sdkSample } from './sdk.js';
