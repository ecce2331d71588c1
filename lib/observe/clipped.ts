/** The first `most` characters, and an ellipsis if there are more. */
export const clipped = (text: string, most: number): string => (text.length > most ? `${text.slice(0, most)}…` : text);

/** At most `width` characters, the ellipsis included. */
export const fitted = (text: string, width: number): string => (text.length > width ? clipped(text, width - 1) : text);
