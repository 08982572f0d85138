/** Tandem's `TaskStatus`, without its prefix. */
export type Status = "WITH_BOT" | "WAITING" | "IN_SERVICE" | "ON_HOLD" | "RESOLVED" | "CANCELLED";

/** A ticket as the ticket system has it now. */
export interface Ticket {
  id: string;
  type: string;
  priority: number;
  subject: string;
  /** What else may tell whether a bot can resolve it. Each value should come from a small set. */
  attributes?: Record<string, string | boolean | null | undefined>;
  /** Where it would be if there were no bot. One that has left the bridged queues is cancelled. */
  status: Exclude<Status, "WITH_BOT">;
  /** The person who has it, or resolved it. Empty if there is none. */
  agent: string;
  /** `bot`: kept out of people's queues. `free`: in their queue, but the bot could claim it. */
  place: "bot" | "free" | "people";
  /** It is meant for people, but they will not find it until it has been handed over. */
  stranded?: boolean;
  /** In milliseconds, by the ticket system's clock. */
  createdAt: number;
  changedAt: number;
  /** The id of the newest entry in its history, which no message's id exceeds. A list may give 0. */
  version: number;
}

export interface Message {
  id: number;
  from: "customer" | "bot" | "agent";
  content(): Promise<{ text: string; format: "text" | "html" }>;
}

export interface Agent {
  id: string;
  skills?: string[];
}

/**
 * What an adapter gives the core. Each write follows straight on a read of the ticket, and the core
 * reads it again afterwards, so a write that finds the ticket changed should just do nothing.
 */
export interface TicketSystem {
  /** Starts the ids of this system's tasks in Tandem. */
  readonly prefix: string;
  /** Every open ticket in the bridged queues. */
  open(): Promise<Ticket[]>;
  /** The tickets that have changed lately, in any status. After an outage that may be up to a week. */
  changed(withinSeconds: number): Promise<Ticket[]>;
  /** Gives nothing for a ticket that no longer exists, or cannot be seen. */
  read(id: string): Promise<Ticket | undefined>;
  /** What the customer can see, oldest first. A reply that could not be delivered is left out. */
  messages(ticket: Ticket): Promise<Message[]>;
  atWork(): Promise<Agent[]>;

  /** Moves a free ticket to the bot. Gives false if it had changed. */
  claim?(ticket: Ticket): Promise<boolean>;
  reply(ticket: Ticket, text: string): Promise<void>;
  resolve(ticket: Ticket): Promise<void>;
  /**
   * Gives a ticket that the bot has resolved to people. A system needs this if `resolve` can bury a new message,
   * or if a reply can turn out later not to have been delivered.
   */
  reopen?(ticket: Ticket): Promise<void>;
  /** Takes the ticket from the bot, and changes nothing else. */
  handOver(ticket: Ticket): Promise<void>;
}
