// JSON that another program wrote, of which nothing can be assumed.

export type Fields = Readonly<Record<string, unknown>>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The value, or no fields if it is not an object. */
export const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {});
