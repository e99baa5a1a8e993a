/** That of package.json, which a page cannot read. A test keeps the two alike. */
export const VERSION: string = "0.1.0";
