// Quotes text for a POSIX shell.

/** The text as one word in single quotes. */
export const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** The text as one word, in quotes only if it needs them. */
export const quoteIfNeeded = (text: string): string => (/^[\w./:@%+,-]+$/.test(text) ? text : quote(text));
