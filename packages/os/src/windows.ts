export {
  setCreationTime,
  setCreationTimeSync,
  setWindowsAttributes,
  setWindowsAttributesSync,
  type WindowsAttributeChanges,
  type WindowsAttributes,
  windowsAttributes,
  windowsAttributesSync,
} from './windows/attributes.js';
export { type HeldPath, type HoldOptions, holdPath, holdPathSync } from './windows/hold.js';
export {
  makeSecureDir,
  makeSecureDirSync,
  securityDescriptor,
  securityDescriptorSync,
  setSecurityDescriptor,
  setSecurityDescriptorSync,
} from './windows/security.js';
