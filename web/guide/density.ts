/** A picture's pixels to each of the page's: enough to be sharp on a phone and on paper, in a small file. */
export const density = 1.5;
