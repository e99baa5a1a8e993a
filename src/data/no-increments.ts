import { InputError } from "../common/errors.js";

/** A file that is sound, but holds nothing to fit. Among other files it is passed over with a warning. */
export class NoIncrements extends InputError {}
