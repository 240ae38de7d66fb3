namespace Gstc.Trials.Tests;

internal static class PaperStudy
{
    public static Study Ekf { get; } = Study.Load(Repository.ExamplePath("paper/bergman"));

    public static Study Observer { get; } = Ekf.With(estimator: new ObserverEstimator());

    /// <summary>A pump and a sensor under the skin, and meals of 60 g that start 240 minutes apart.</summary>
    public static Study Subject { get; } = Example("subject-1");

    /// <summary>The subject with every optional key, and no top to the range.</summary>
    public static Study Varied { get; } = Subject.With(
        Subject.Population with { InsulinLag = new(30, 60), Uptake = 0.2 },
        Subject.Meals with { PeakTime = new(25, 70), Grazing = 5 },
        Subject.Device with { RelativeSensorError = 0.15 }).WithoutUpperLimit();

    public static Patient Nominal => Ekf.Population.Nominal;

    public static Study Example(string name) => Study.Load(Repository.ExamplePath(name));
}
