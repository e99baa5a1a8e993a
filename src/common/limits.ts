/** Sizes past which input is refused. docs/performance.md gives the reason for each. */
export const LIMITS = {
  states: 8,
  fits: 1_000_000,
  conditions: 100_000,
  increments: 5_000_000,
  /** Missed frames in a row that a track goes on across. Each costs as much as a frame that was seen. */
  missedFrames: 20,
  draws: 10_000_000,
  specBytes: 1_000_000,
  specDepth: 50,
  /** Characters in a piece of arithmetic, which also bounds the depth of its brackets. */
  expression: 300,
  /** Values in a spec once its aliases are written out. */
  specValues: 100_000,
  dataFileBytes: 1_000_000_000,
  tableColumns: 20_000,
  /** A workbook is read whole: its XML once unpacked, and the rectangles that its sheets span. */
  workbookBytes: 100_000_000,
  workbookCells: 20_000_000,
  sampleRows: 10_000,
  sampleSheetBytes: 20_000_000,
  rate: 1e12,
  /** Expected switches in one simulated dataset, or in one pass of the particle filter. */
  simulatedSwitches: 1_000_000_000,
} as const;
