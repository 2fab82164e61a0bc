import type { Level } from "../api/types";

/** The degree that each level of damage stands for. A level has the colour of its degree. */
export const levelDegrees: Record<Level, number> = { none: 5, slight: 6, damage: 7, heavy: 8 };
