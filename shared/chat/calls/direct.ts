/** A message from one account to another. */
export type DirectMessage = {
  /** A later message has a higher one. */
  id: number;
  /** The ids of the two accounts, such as "ana". */
  from: string;
  to: string;
  message: string;
};
