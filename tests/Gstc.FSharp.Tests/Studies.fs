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

/// Subject 1 of Kanderian and others (2009).
let subject =
    Study(
        name = "Kanderian's subject 1 within 10%, with a pump and a sensor under the skin",
        safeRange = Bounds(70, 270),
        population =
            Population(
                sG = Bounds.Around(0.01108, 0.1),
                p2 = Bounds.Around(0.0106, 0.1),
                p3 = Bounds.Around(8.597e-6, 0.1),
                n = 0.02041,
                gB = Bounds.Around(120, 0.05),
                iB = Bounds.Around(10.95, 0.1),
                v = 98.49,
                InsulinLag = 47,
                GlucoseVolume = 253
            ),
        meals = MealBound.Carbs(60).With(spacing = 240, bioavailability = 1),
        device = Device(sampleTime = 5, pumpMax = 144, sensorError = 10, SensorLag = 10),
        estimator = ObserverEstimator(),
        gains = Gains(0.0463, 7.9, Funnel.Constant 0.00195, Funnel.Constant 11.6, ramp = Bounds(77, 191))
    )

let tooWeak = safe.With(gains = gains 0.004)
