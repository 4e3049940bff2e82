package grin.core;

import grin.store.Difference;
import grin.store.Plan;

/** The result of the plan stage: a change that is known to fit, with its hooks, of which nothing is written yet. */
record PlannedChange(Resolution resolution, Difference difference, Plan plan, HookSchedule hooks) {}
