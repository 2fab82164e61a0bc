/** The scored questions in the order asked, and the value that each choice sends. words.ts has their wording. */
export const choiceValues = {
  motion: [1, 2, 3, 4, 5],
  reaction: [0, 1, 2, 3, 4, 5],
  others: [0, 1, 2],
  stand: [0, 1],
  shelf: [0, 1, 2, 3],
  picture: [0, 1],
  furniture: [0, 1],
  damage: [0, 0.5, 0.75, 1, 2, 3],
};

export type Question = keyof typeof choiceValues;

export const questions = Object.keys(choiceValues) as Question[];
