// What the threads of a scan can run.
export { fingerprintFiles } from './scan/fingerprint.js';
export { listFolders } from './scan/listing.js';
