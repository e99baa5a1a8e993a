import * as Plot from "@observablehq/plot";
import { wilson } from "../../common/statistics.js";
import { conditionLabel } from "../axes.js";
import { percent } from "../format.js";
import type { Markup } from "../html.js";
import type { Summary } from "../summary.js";
import { colour, label, type Panel, sheet, sweepValues } from "./sheet.js";

const MOST_VALUES = 25;
const MOST_PANELS = 12;
const MOST_LINES = 8;

/** A bar for each condition and criterion, divided among the models. */
export function selectionPlot({ criteria, conditions }: Summary, names: readonly string[]): Markup {
  const labels = conditions.map((one) => label(one.label || "all datasets", 48));
  const parts = conditions.flatMap(({ condition, selection }, row) =>
    criteria.flatMap((criterion, c) => {
      let end = 0;
      return condition.fitting.models.flatMap(({ name }, m) => {
        const share = selection.selected[c][m] / selection.datasets[c];
        if (!(share > 0)) return [];
        end += share;
        return { row, criterion, share, start: end - share, end, fill: colour(names.indexOf(name)) };
      });
    }),
  );
  const place = { y: "row", fx: "criterion" };
  const roomy = parts.filter(({ share }) => share > 0.06 * criteria.length);
  const panel: Panel = {
    height: 64 + 26 * conditions.length,
    marginTop: 26,
    marginBottom: 38,
    x: {
      domain: [0, 1],
      ticks: criteria.length > 2 ? [0.5] : [0, 0.5, 1],
      tickFormat: ".0%",
      label: "share of datasets",
      labelAnchor: "center",
    },
    y: { type: "band", domain: [...labels.keys()], tickFormat: (row: number) => labels[row], tickSize: 0, label: null },
    fx: { domain: criteria, label: null, padding: 0.18 },
    marks: [
      Plot.barX(parts, { ...place, x1: "start", x2: "end", fill: "fill" }),
      Plot.text(roomy, { ...place, x: (d) => d.end - d.share / 2, text: (d) => percent(d.share), fill: "white" }),
    ],
  };
  return sheet([panel], 1, names);
}

/** Frequencies along one variable: a panel for each criterion, and for each setting of the rest while they are few. */
export function selectionAlong(
  { study, axes, criteria, conditions }: Summary,
  names: readonly string[],
  variable: number,
): Markup {
  const along = sweepValues(
    conditions.map(({ condition }) => condition.values[variable]),
    MOST_VALUES,
  );
  const others = axes.filter((v) => v !== variable);
  const settingOf = (values: readonly string[]): string => conditionLabel(study, others, values);
  const settings = [...new Set(conditions.map(({ condition }) => settingOf(condition.values)))];
  // Where each setting has but one value of this variable, panels of their own would hold one point each.
  const apart = settings.length * criteria.length <= MOST_PANELS && settings.length < conditions.length;

  const panels = (apart ? settings : [""]).flatMap((setting) =>
    criteria.map((criterion, c): Panel => {
      const here = conditions.filter(({ condition }) => !apart || settingOf(condition.values) === setting);
      const points = along.flatMap((value) => {
        const pooled = here.filter(({ condition }) => condition.values[variable] === value);
        return names.slice(0, MOST_LINES).flatMap((name, model) => {
          let [selected, datasets] = [0, 0];
          for (const { condition, selection } of pooled) {
            const m = condition.fitting.models.findIndex((one) => one.name === name);
            if (m >= 0) [selected, datasets] = [selected + selection.selected[c][m], datasets + selection.datasets[c]];
          }
          const [low, high] = wilson(selected, datasets);
          return datasets > 0 ? { value, model, share: selected / datasets, low, high, stroke: colour(model) } : [];
        });
      });
      return {
        height: 230,
        marginLeft: 48,
        marginTop: 26,
        marginBottom: 40,
        x: { type: "point", domain: along, label: label(study.variables[variable]) },
        y: {
          domain: [0, 1],
          ticks: 5,
          tickFormat: ".0%",
          grid: true,
          label: label([criterion, setting].filter(Boolean).join(", "), 56),
        },
        marks: [
          Plot.ruleX(points, {
            x: "value",
            y1: "low",
            y2: "high",
            stroke: "stroke",
            strokeOpacity: 0.4,
            strokeWidth: 3,
          }),
          Plot.line(points, { x: "value", y: "share", z: "model", stroke: "stroke" }),
          Plot.dot(points, { x: "value", y: "share", fill: "stroke" }),
        ],
      };
    }),
  );
  return sheet(panels, Math.min(2, panels.length), names.slice(0, MOST_LINES));
}
