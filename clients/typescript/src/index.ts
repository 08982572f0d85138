// The rules that every library keeps are in clients/java/src/main/java/dev/tandem/client/package-info.java.

export type { Event, ListEventsResponse, SnapshotResponse } from "./contract.js";
export { Desk } from "./desk.js";
export { OutboxFull, TandemError } from "./errors.js";
export { FakeDesk } from "./fake.js";
export type { Assignment, DeskOptions, Outcome, Route, Status } from "./types.js";
