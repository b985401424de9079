/** The habits that can be turned on or off for single entries. `habits.ts` has what they do. */
export const HABITS = ["ratings", "subtitles", "titles"] as const;

export type Habit = (typeof HABITS)[number];

export type HabitSwitches = Partial<Record<Habit, boolean>>;

/** A category's habits. `details` are labels. */
export type Habits = HabitSwitches & { details?: string[] };
