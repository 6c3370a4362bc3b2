import { FrameWriter } from '../../packages/core/src/format/frames';

/** An index or a catalogue of any rows at all, each `{ value, hashes }`. */
export function writeFrames(magic, sections) {
  const frames = new FrameWriter(magic);
  for (const section of sections) {
    for (const { value, hashes = [] } of section) {
      for (const hash of hashes) frames.hash(hash.toString('hex'));
      frames.row(JSON.stringify(value));
    }
    frames.endFrame();
  }
  return frames.finish();
}
