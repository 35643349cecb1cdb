export interface Message {
  id: string;
  user: string;
  message: string;
  sentAt: string;
  likes: number;
  dislikes: number;
}

export type ToPage =
  | { command: "history"; run: string; cursor: string; messages: Message[] }
  | { command: "new-message"; cursor: string; message: Message }
  | { command: "reactions"; cursor: string; id: string; likes: number; dislikes: number }
  | { command: "error"; error: string };
