// What the page uses of `GET /api/state`. The whole of it is in openapi.json.
type Instant = string | number;
type Way = "up" | "down" | null;

interface Lockage {
  chamber: string;
  direction: Way;
  start: Instant;
  end: Instant;
  keys: string[];
  names: string[];
  forced?: boolean;
  places?: Place[];
}

interface Place {
  key: string;
  x: number;
  y: number;
}

interface Proposal extends Lockage {
  id: string;
  starts_in: number;
  held_by?: string;
  reason?: { certain: boolean; text: string };
}

interface Closure {
  from: Instant;
  until: Instant | null;
  announced: boolean;
}

interface Chamber {
  name: string;
  side: "upper" | "lower" | null;
  length: number;
  width: number;
  has_moved: boolean;
  under_way: Lockage | null;
  time_left: number | null;
  closed: boolean;
  closed_until: Instant | null;
  outside_hours: boolean;
  closures: Closure[];
}

interface Ship {
  key: string;
  name: string;
  arrival: Instant;
  direction: Way;
  class: string | null;
  pin: string | null;
  size: number;
  work: number;
  length: number;
  beam: number;
  status: "expected" | "here" | "overdue";
  ready: Instant;
  chamber: string | null;
  expected_start: Instant | null;
  expected_wait: number | null;
  waited_for: string[];
  why: string;
}

interface Entry {
  entry: number;
  time: Instant;
  by: string | null;
  text: string;
  note: boolean;
  undoable: boolean;
  undone: boolean;
  undone_by: string | null;
}

/** What `POST /api/preview` doubts about an event. */
interface Warnings {
  warnings: string[];
  interrupts?: boolean;
}

interface State {
  lock: string | null;
  now: Instant;
  machine_time: string | null;
  replay_speed: number | null;
  objective: string;
  directed: boolean | null;
  classes: string[];
  needs: Record<string, string[]>;
  weighted: boolean;
  planning_error?: string;
  proposals: (Proposal | null)[];
  chambers: Chamber[];
  started: Lockage[];
  planned: Lockage[];
  timeline: { from: Instant; until: Instant; ticks: Instant[]; closed: [Instant, Instant][][] };
  undo: { entry: number; text: string } | null;
  entries: Entry[];
  notes: Entry[];
  ships: Ship[];
}
