namespace Gstc.Trials.Tests;

internal static class PaperStudy
{
    public static Study Ekf { get; } = Study.Load(Repository.ExamplePath("paper/bergman"));

    public static Study Observer { get; } = Ekf.With(estimator: new ObserverEstimator());

    public static Patient Nominal => Ekf.Population.Nominal;

    public static Study Example(string name) => Study.Load(Repository.ExamplePath(name));
}
