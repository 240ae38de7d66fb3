/// Studies built in code, with no conversion or annotation that a user would not think of.
module Gstc.FSharp.Tests.Studies

open Gstc.Model

let population =
    Population(
        sG = Bounds.Around(0.028, 0.1),
        p2 = Bounds.Around(0.025, 0.1),
        p3 = Bounds.Around(1.3e-5, 0.1),
        n = Bounds.Around(Exact.Parse "5/54", 0.05),
        gB = Bounds(95, 105),
        iB = Bounds.Around(15, 0.05),
        v = 12
    )

let gains (kappa1: float) =
    Gains(kappa1, kappa2 = 127, funnelX = Funnel.Constant 0.0102, funnelI = Funnel.Constant 91, ramp = Bounds(110, 172))

let safe =
    Study(
        name = "Adults within 10% of average, 50 g meals",
        safeRange = Bounds(70, 180),
        population = population,
        meals = MealBound.Carbs 50,
        device = Device(sampleTime = 5, pumpMax = 144, sensorError = 10),
        estimator = ObserverEstimator(),
        gains = gains 0.0167
    )

let tooWeak = safe.With(gains = gains 0.004)
