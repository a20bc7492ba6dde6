import type { Folder, Options } from "@vm/catalog";
import type { Message } from "@vm/link";

/** What a system does for `vm serve`. It needs Node, so it is no part of the adapter. */
export interface Server {
  /** Checks the files, and only then listens. */
  start(paths: string[], host: ServerHost, settings: ServerSettings): Promise<Serving>;
}

/** Where a {@link Server} listens, and how it is set up. */
export interface ServerSettings {
  /** The address. Default: 127.0.0.1. */
  host?: string;
  /** The port; 0 picks a free one. Default: the system's usual one. */
  port?: number;
  /** The system's own options. */
  options: Options;
}

/** What the tool that runs a {@link Server} gives it. */
export interface ServerHost {
  /** Reads a plain file as it is now. */
  readFile(path: string): Uint8Array;
  /** The folder that a file lies in. */
  folderOf(path: string): Folder;
  /** Takes news of what the server does, as data and as text. The text has yet to be escaped. */
  report(news: Message, text: string): void;
  /** Takes text on the side, such as a problem that the server goes on after. */
  warn(text: string): void;
}

/** A server that listens. */
export interface Serving {
  /** Where clients reach it. */
  address: string;
  /** Carries out an order, if it takes any. Rejects for one that is wrong or has failed. */
  apply?(order: Message): Promise<void>;
  /** Ends it, and drops every client. */
  close(): Promise<void>;
}
