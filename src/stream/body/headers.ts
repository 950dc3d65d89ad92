/** The headers and trailers that describe a body's bytes. Each function takes a name in small letters. */

/** Vendors have many names for a checksum: `x-amz-crc32`, `x-goog-hash`, `docker-content-digest`, `x-checksum-sha1`. */
const FINGERPRINT =
  /(?:^|-)(?:etag|digest|checksum|md5|sha-?\d+|crc\d*[a-z]*|(?:goog|content|body|payload)-hash)(?:-|$)/;

/** Whether the field is a hash of the original body, with which a client could test a guess at what the rules hide. */
export const isFingerprint = (name: string): boolean => FINGERPRINT.test(name);

export const describesBytes = (name: string): boolean =>
  isFingerprint(name) || name.endsWith("content-length") || name === "accept-ranges";

export const describesRange = (name: string): boolean => describesBytes(name) || name === "content-range";
