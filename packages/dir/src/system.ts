// Every system call that this package makes, in its blocking and its promised form.
import fs from 'node:fs';
import { fileInfo, fileInfoSync, toSystemPath } from '@kit/filehdl';
import { twin } from '@kit/internal';

const AS_TEXT = { withFileTypes: true } as const;
const AS_BYTES = { withFileTypes: true, encoding: 'buffer' } as const;

export const info = twin(fileInfoSync, fileInfo);

export const readdir = twin(
  (path: string) => fs.readdirSync(toSystemPath(path), AS_TEXT),
  async (path: string) => fs.promises.readdir(toSystemPath(path), AS_TEXT),
);

export const readdirAsBytes = twin(
  (path: string) => fs.readdirSync(Buffer.from(toSystemPath(path)), AS_BYTES),
  async (path: string) => fs.promises.readdir(Buffer.from(toSystemPath(path)), AS_BYTES),
);

export const mkdir = twin<[path: string, options: fs.MakeDirectoryOptions], unknown>(
  (path, options) => fs.mkdirSync(toSystemPath(path), options),
  async (path, options) => fs.promises.mkdir(toSystemPath(path), options),
);
