// What the command needs before it knows that it has work to do. Nothing here may import much.
export { invalidInput, quote, toSnapsetError } from './errors';
export { shortId } from './format/keys';
export { redact } from './http/redact';
export { commandHint } from './manifest/command-hint';
