import type { Steps } from '@kit/internal';

/** Takes output. It may keep the bytes: they are never changed afterwards. */
export type Sink = (bytes: Buffer) => void;

/** Encrypts or decrypts piece by piece. Bytes, files and streams are all fed through one. */
export interface Converter {
  /** The caller may reuse `bytes` afterwards. */
  write(bytes: Buffer): Steps<void>;
  end(): Steps<void>;
  /** The most that this much input can give. Ask once there has been some output. */
  outputSize(inputSize: number): number;
}

export type MakeConverter = (sink: Sink) => Converter;

/** How much input to convert between turns of the event loop. */
export const PIECE_SIZE = 1024 * 1024;
