// A BEAM file is an IFF form: this tag, a size, the form's type, then chunks.
export const FORM_TAG = "FOR1";
export const FORM_TYPE = "BEAM";
export const ID_SIZE = 4;
export const CHUNK_ALIGNMENT = 4;
export const CHUNK_HEADER_SIZE = ID_SIZE + 4;
