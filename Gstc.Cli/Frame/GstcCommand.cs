using System.CommandLine;

namespace Gstc.Cli;

/// <summary>One command. Its constructor adds its arguments and options.</summary>
internal abstract class GstcCommand(string name, string description) : Command(name, description)
{
    /// <summary>Does the work and returns an <see cref="ExitCode"/>. Exceptions become exit codes 3 and 4.</summary>
    public abstract int Run(Invocation run);

    /// <summary>Called when the command gives no result, even if its arguments could not be parsed.</summary>
    public virtual void OnFailure(Invocation run, Failure failure)
    {
    }

    /// <summary>The help lists the <paramref name="options"/> in this order.</summary>
    protected void Accept(Argument argument, params Option[] options)
    {
        Add(argument);
        Array.ForEach(options, Add);
    }
}
