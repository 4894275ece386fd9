// The parts of the API's answers that the page reads. openapi/v1.json has them all.

type Units = "perUnit" | "physical";
type Metric = "rocof" | "nadir" | "steadyState";

/** A request as it was loaded and edited. Only the service knows whether it is valid. */
type Draft = Record<string, unknown>;

/** The messages for each faulty field, by JSON path. */
type Faults = Record<string, string[]>;

interface Setting { inertia: number; damping: number }
interface Warning { code: string; message: string }
interface Problem { status: number; detail?: string; title?: string; code?: string; errors?: Faults; warnings?: Warning[] }
interface Extreme { value: number | null; limit: number; side: "under" | "over"; binding: boolean; withinLimit: boolean }
interface Risk { breachProbability: number; exact: boolean; upperBound?: number; likeliestBreach?: object }
interface Allocation extends Setting { id: string; reserveUp: number; reserveDown: number; freeUp: number; freeDown: number; cost?: number }

/** What a decision, an assessment and a plant's status have in common. */
interface Figures {
  units?: Units;
  worstCase?: Record<Metric, Extreme>;
  risk?: Risk;
  cost?: number;
  reserves?: { up: number; down: number };
}

interface Answer extends Figures {
  units: Units;
  policy: "allOccur" | "anySubset" | "riskBased";
  risk: Risk;
  allocations?: Allocation[];
  warnings: Warning[];
}

interface Decision extends Answer { requirement: Setting }
interface Assessment extends Answer { setting: Setting; secure: boolean; verdict: string }
interface StudyReading { study: Draft; warnings: Warning[] }

interface Page<T> { items: T[]; next?: string | null }
interface PlantSummary { id: string; retiredAt?: string | null }

interface PlantStatus extends Figures {
  checkedAt: string;
  state: string;
  reasons: Warning[];
  warnings: Warning[];
  decision?: { number: number; decidedAt: string } | null;
  delivered?: Setting | null;
}

interface RecordSummary {
  id: string;
  number: number;
  decidedAt: string;
  caller: string;
  units: Units;
  requirement?: Setting | null;
  cost?: number | null;
  problem?: Problem | null;
  warnings: Warning[];
}

interface Estimate {
  units: Units;
  grid: Record<string, number>;
  intervals: Record<string, { min: number; max: number }>;
  confidence: number;
  observed: { nadirHz: number; rocofHzPerS: number; rocofWindowS: number; onsetS: number; onsetTimeOfDay?: string };
  fit: { rmsErrorHz: number };
  warnings: Warning[];
}
