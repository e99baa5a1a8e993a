// Every number at which a finding is raised, with its source. "Convention" marks a round figure that nothing measures.

export const THRESHOLDS = {
  /** When a state is too brief, as λΔt: the inverse of its mean duration in frames. */
  brief: {
    /** A run of under two frames is hard to tell from noise. Convention. */
    run: 0.5,
    /** One switch a frame is already biased here (docs/likelihoods.md). */
    paper: 0.75,
    /** One switch a frame fails here and invents maxima, and `camera` puts rates 2% low, rising to 8% at 2.4. */
    biased: 1.2,
    /** Under any likelihood, a state of half a frame imitates noise. `analyse` allows none briefer. */
    noise: 2,
  },
  transport: {
    /** Scores of `persistenceOf`. Without transport, under 1 in 1,000 experiments reach the first, and 1 in 100 the second. */
    plain: 4,
    /** With it, `showsTransport` passed 3 of 500 simulated files of still, diffusing or blurred cargo. */
    likely: 3,
    /** With fewer pairs of increments a frame apart, the data cannot say either way. Convention. */
    pairs: 25,
  },
  /** When runs go somewhere. `analyse` finds false transport at the rate that docs/analyse-reference.md gives. */
  runs: {
    /** Within its memory a run covers this many σ: two positions are then told apart five times in six. */
    errors: 2,
    /** A speed under this many times the least is held there by the rule, and not by the tracks. Convention. */
    margin: 1.2,
    /** A second rate of diffusion is mislinks if it lasts under this many frames and takes under this share of the time. */
    mislinks: [4, 0.02],
    /** Measures that are further apart than this share, and than chance, disagree. Convention. */
    disagreement: 0.15,
  },
  posterior: {
    /** R̂ and the effective sample size, as Vehtari et al. (2021) advise. */
    rhat: 1.01,
    ess: 400,
    /** From this Pareto shape of their tail, importance weights cannot be trusted (Vehtari et al. 2024). */
    paretoK: 0.7,
    /** An interval whose ends are further apart than this factor says little. Convention. */
    width: 4,
  },
  fit: {
    /** The usual rule of thumb. */
    incrementsPerParameter: 10,
    /** The log-likelihood to be gained by calling an increment a mistake, or a share of the tracks stuck. */
    strayGain: 10,
    stuckGain: 8,
    /** A state hangs on mislinks if it takes up no more increments than this, and under 1 in 20. Convention. */
    rareState: 5,
    /** Steps that differ by fewer σ can be confused, and then it matters that errors are shared. Convention. */
    wellApart: 5,
    /** A correlation shows shared noise if it is this far below 0, and three standard errors. Convention. */
    alternation: 0.1,
    /** Near the 0.05 at which the prior of `outliers` ends. */
    outliers: 0.045,
  },
  choice: {
    /** Leads in AIC or BIC: below the first nothing is settled, and from the second evidence is strong (Kass and Raftery 1995). */
    slight: 2,
    strong: 6,
    /** Models fit alike until one leads by this, which the same authors call very strong. */
    alike: 10,
    /** A share of the time moving that leaves no room for pauses or stuck cargo. Convention. */
    always: 0.9,
  },
  tracks: {
    /** The share of steps that are exactly 0 in the plane once σ is down to twice the error of rounding to pixels. */
    coarse: 0.2,
    /** Shares of the motion. 0.12 is a tilt of 20°, which takes 6% off a speed. An axis that follows the tracks is allowed more. */
    offAxis: { x: 0.12, y: 0.12, z: 0.12, plane: 0.12, path: 0.2, radial: 0.2, principal: 1 / 3 },
    /** A jump over the ordinary increments, and the same under 100 of them, where one run may be a single frame. Convention. */
    mislink: [5, 10],
    /** The least count and share of increments that repeat, and of moving steps on straight lines. Noise gives next to none. */
    repeats: [5, 0.1],
    straight: [10, 0.5],
    /** Most runs end with their track if more than half do, by this many standard errors. It takes five runs. Convention. */
    ending: 2,
    shared: {
      /** In standard errors, over so many moments or more. None of 1,200 simulated movies of independent tracks passed (`trackerChecks`). */
      score: 4.5,
      windows: 8,
      /** Effects that matter: a tenth of the variance is common to the tracks, or their sum varies half as much as it should. Convention. */
      alike: 0.1,
      cancelling: 0.5,
    },
    filled: {
      /** Where one size of step or bend has this share of those that are not 0, the rounding is too coarse to tell. Convention. */
      commonest: 0.1,
      /** Of the moves that end a hold, the share that go straight back. Noise under a pixel gives 0.3 or more. */
      flicker: 0.15,
      /** Zeros must pass this many times the commonest other size by `least`. None of 1,200 rounded movies did (`trackerChecks`). */
      excess: 2,
      least: 5,
      /** The widest tolerance, over the upper quartile of the bends. Measured runs are that straight only if σ is under 1/80 of it. */
      tolerance: 1 / 16,
    },
    /** The lowest agreement of unsmoothed motion, which it has when states last about a frame. A moving average gives −1/3. */
    unsmoothed: -0.18,
  },
} as const;
