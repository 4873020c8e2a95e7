/** How far another clock is ahead of this process's monotonic clock. The true value lies between the two. */
export interface ClockRange {
  low: number;
  high: number;
}

export interface ClockReading {
  takenAt: number;
  roundTripMs: number;
  /** Absent where the server sends no date. */
  range?: ClockRange;
}

/** The latest reading for each connection, by its transport. */
const readings = new WeakMap<object, ClockReading>();

/** A Date header has whole seconds, and was written at some moment between the request and the reply. */
export function noteReplyDate(transport: object, sentAt: number, header: string | undefined): void {
  const [takenAt, date] = [performance.now(), Date.parse(header ?? '')];
  const range = Number.isNaN(date) ? undefined : { low: date - takenAt, high: date + 1000 - sentAt };
  readings.set(transport, { takenAt, roundTripMs: takenAt - sentAt, range });
}

export const latestReading = (transport: object): ClockReading | undefined => readings.get(transport);
