// Interpolants at Chebyshev nodes, lowest power first.

/** 2ˣ on [−½, ½], with relative error 1e-7. */
export const EXP2 = [1.000000075, 0.693147188, 0.2402210749, 0.05550357114, 0.009676031918, 0.001339086336];

/** erfcx(z) / t in t = 1 / (1 + 0.4 z), for all z ≥ 0, with relative error 3e-7. */
export const ERFCX = [
  0.2256759015, 0.225664628, 0.2079446581, 0.1677462858, 0.1444813361, -0.01196157259, 0.1764279262, -0.1873255053,
  0.05134648513,
];

/** log₂((1 + s) / (1 − s)) / s in s², for |s| ≤ 3 − 2√2. The logarithm errs by 4e-8. */
export const LOG2 = [2.88539128, 0.96147149, 0.59895532];
