using System.Globalization;
using System.Runtime.InteropServices;
using static Gstc.Verify.Z3Api;

namespace Gstc.Verify;

/// <summary>One native Z3 context. One thread at a time may use it, but any may interrupt it.</summary>
/// <remarks>
/// The text goes through Z3's solver interface and not its command interpreter, whose check-sat replaces the process's
/// Ctrl-C handler and switches strategy by the wall clock. Z3 reports an error by a code that the next call may clear,
/// so the code is read after every call that can fail.
/// </remarks>
internal sealed class Z3Context : IDisposable
{
    private const uint Decimals = 40;

    private readonly Lock gate = new();
    private nint context;
    private volatile bool interrupted;

    /// <exception cref="SolverUnavailableException">Z3 cannot be loaded.</exception>
    public Z3Context()
    {
        Z3Library.Load();
        var configuration = Z3_mk_config();
        if (configuration != 0)
        {
            context = Z3_mk_context_rc(configuration);
            Z3_del_config(configuration);
        }

        if (context == 0)
        {
            throw new InsufficientMemoryException("Z3 could not make a context.");
        }

        // The default handler ends the process, and one of ours could not throw through Z3's frames.
        Z3_set_error_handler(context, 0);
    }

    /// <summary>Z3's answer, which is unknown after any error, and for good once the context has been interrupted.</summary>
    public SolverQuery Solve(Script script, int resourceLimit)
    {
        ObjectDisposedException.ThrowIf(context == 0, this);
        try
        {
            var query = Ask(script, resourceLimit);

            // An interrupt can make Z3 skip work without an error, so no answer is trusted after one.
            return interrupted ? new(script, SolverAnswer.Unknown, "Z3 was interrupted") : query;
        }
        catch (Z3Exception error)
        {
            return new(script, SolverAnswer.Unknown, $"Z3 reported an error: {error.Message.Trim()}");
        }
    }

    public void Interrupt()
    {
        lock (gate)
        {
            if (context != 0)
            {
                // The error code is not read here, as it belongs to the solving thread.
                interrupted = true;
                Z3_interrupt(context);
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (context != 0)
            {
                Z3_del_context(context);
                context = 0;
            }
        }
    }

    private SolverQuery Ask(Script script, int resourceLimit)
    {
        if (script.Text.Contains('\0', StringComparison.Ordinal))
        {
            throw new Z3Exception("the text has a null character, at which Z3 would stop reading");
        }

        using var solver = NewSolver();
        Limit(solver.Handle, resourceLimit);
        Z3_solver_from_string(context, solver.Handle, script.Text);
        ThrowIfFailed();
        return Checked(Z3_solver_check(context, solver.Handle)) switch
        {
            Unsatisfiable => new(script, SolverAnswer.Unsatisfiable),
            Satisfiable => new(script, SolverAnswer.Satisfiable, values: Values(solver.Handle)),
            _ => new(script, SolverAnswer.Unknown, "Z3 gave up within its resource limit"),
        };
    }

    /// <summary>A solver that uses nlsat alone, which is complete for real polynomial arithmetic.</summary>
    private Reference NewSolver()
    {
        using var tactic = Keep(Z3_mk_tactic(context, "qfnra-nlsat"), Z3_tactic_inc_ref, Z3_tactic_dec_ref);
        return Keep(Z3_mk_solver_from_tactic(context, tactic.Handle), Z3_solver_inc_ref, Z3_solver_dec_ref);
    }

    private void Limit(nint solver, int resourceLimit)
    {
        using var parameters = Keep(Z3_mk_params(context), Z3_params_inc_ref, Z3_params_dec_ref);
        Z3_params_set_bool(context, parameters.Handle, Symbol("ctrl_c"), false);
        ThrowIfFailed();
        Z3_params_set_uint(context, parameters.Handle, Symbol("rlimit"), (uint)resourceLimit);
        ThrowIfFailed();
        Z3_solver_set_params(context, solver, parameters.Handle);
        ThrowIfFailed();
    }

    /// <summary>The model keeps its variables and their values alive, so they need no counts of their own.</summary>
    private Dictionary<string, double> Values(nint solver)
    {
        using var model = Keep(Z3_solver_get_model(context, solver), Z3_model_inc_ref, Z3_model_dec_ref);
        var values = new Dictionary<string, double>();
        var count = Checked(Z3_model_get_num_consts(context, model.Handle));
        for (var k = 0u; k < count; k++)
        {
            var variable = NotNull(Z3_model_get_const_decl(context, model.Handle, k));
            var symbol = Checked(Z3_get_decl_name(context, variable));
            var name = Text(Z3_get_symbol_string(context, symbol));
            var value = NotNull(Z3_model_get_const_interp(context, model.Handle, variable));
            if (Checked(Z3_algebraic_is_value(context, value)))
            {
                // Z3 ends a decimal that it had to cut off with a question mark.
                var digits = Text(Z3_get_numeral_decimal_string(context, value, Decimals)).TrimEnd('?');
                values[name] = double.Parse(digits, CultureInfo.InvariantCulture);
            }
        }

        return values;
    }

    private nint Symbol(string name) => Checked(Z3_mk_string_symbol(context, name));

    /// <summary>Copies a string at once, as Z3 writes the next one over it.</summary>
    private string Text(nint result) => Marshal.PtrToStringUTF8(NotNull(result))!;

    /// <summary>Counts a reference to a new object at once, as Z3 frees it when it makes the next.</summary>
    private Reference Keep(nint result, Action<nint, nint> retain, Action<nint, nint> release)
    {
        retain(context, NotNull(result));
        ThrowIfFailed();
        return new(context, result, release);
    }

    private nint NotNull(nint result) => Checked(result) != 0 ? result : throw new Z3Exception("a call returned nothing");

    private T Checked<T>(T result)
    {
        ThrowIfFailed();
        return result;
    }

    private void ThrowIfFailed()
    {
        var code = Z3_get_error_code(context);
        if (code != Ok)
        {
            throw new Z3Exception(Marshal.PtrToStringUTF8(Z3_get_error_msg(context, code)) ?? "it gave no message");
        }
    }

    private sealed class Reference(nint context, nint handle, Action<nint, nint> release) : IDisposable
    {
        public nint Handle => handle;

        public void Dispose() => release(context, handle);
    }

    private sealed class Z3Exception(string message) : Exception(message);
}
