namespace Gstc.Cli.Tests;

public sealed class CutoffScreenTests
{
    [Fact]
    public void Margins_that_ran_out_of_time_do_not_advise_tuning()
    {
        var screen = GstcRun.Of("margins", Repository.ExamplePath("subject-1"), "--timeout", "0.001").Exits(2).Prose;
        Assert.Contains("Not reached in time", screen);
        Assert.DoesNotMatch("not certified|gstc tune|none", screen);
    }

    [Fact]
    public void Lack_of_memory_anywhere_else_is_unknown_with_a_remedy()
    {
        Exception[] ofWorkers = [new OperationCanceledException(), new InsufficientMemoryException()];
        var failure = Failure.Of(new AggregateException(ofWorkers));
        Assert.Equal(ExitCode.Unknown, failure.Code);
        Assert.Matches("^Lack of memory.*more memory", failure.Message);
    }
}
