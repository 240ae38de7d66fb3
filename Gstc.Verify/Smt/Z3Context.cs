using System.Globalization;
using Microsoft.Z3;

namespace Gstc.Verify;

/// <summary>One native Z3 context. One thread at a time may use it, but any may interrupt it.</summary>
/// <remarks>
/// The text goes through Z3's solver interface and not its command interpreter, whose check-sat replaces the process's
/// Ctrl-C handler and switches strategy by the wall clock. Microsoft.Z3's own Context needs a newer library than Debian's.
/// </remarks>
internal sealed class Z3Context : IDisposable
{
    private readonly Lock gate = new();
    private nint context;

    public Z3Context()
    {
        _ = Z3Library.Version;
        var configuration = Native.Z3_mk_config();
        context = Native.Z3_mk_context_rc(configuration);
        Native.Z3_del_config(configuration);

        // The default handler ends the process. Without one, Microsoft.Z3 throws.
        Native.Z3_set_error_handler(context, null);
    }

    public SolverQuery Solve(Script script, int resourceLimit)
    {
        var solver = NewSolver(resourceLimit);
        try
        {
            Native.Z3_solver_from_string(context, solver, script.Text);
            return (Z3_lbool)Native.Z3_solver_check(context, solver) switch
            {
                Z3_lbool.Z3_L_FALSE => new(script, SolverAnswer.Unsatisfiable),
                Z3_lbool.Z3_L_TRUE => new(script, SolverAnswer.Satisfiable, values: Values(solver)),
                _ => new(script, SolverAnswer.Unknown, "Z3 gave up within its resource limit"),
            };
        }
        finally
        {
            Native.Z3_solver_dec_ref(context, solver);
        }
    }

    public void Interrupt()
    {
        lock (gate)
        {
            if (context != 0)
            {
                // The checked wrapper would read the error code, which belongs to the solving thread.
                Native.LIB.Z3_interrupt(context);
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (context != 0)
            {
                Native.Z3_del_context(context);
                context = 0;
            }
        }
    }

    /// <summary>A solver that uses nlsat alone, which is complete for real polynomial arithmetic.</summary>
    private nint NewSolver(int resourceLimit)
    {
        var tactic = Native.Z3_mk_tactic(context, "qfnra-nlsat");
        Native.Z3_tactic_inc_ref(context, tactic);
        var solver = Native.Z3_mk_solver_from_tactic(context, tactic);
        Native.Z3_solver_inc_ref(context, solver);
        Native.Z3_tactic_dec_ref(context, tactic);

        var parameters = Native.Z3_mk_params(context);
        Native.Z3_params_inc_ref(context, parameters);
        Native.Z3_params_set_bool(context, parameters, Native.Z3_mk_string_symbol(context, "ctrl_c"), 0);
        Native.Z3_params_set_uint(context, parameters, Native.Z3_mk_string_symbol(context, "rlimit"), (uint)resourceLimit);
        Native.Z3_solver_set_params(context, solver, parameters);
        Native.Z3_params_dec_ref(context, parameters);
        return solver;
    }

    private Dictionary<string, double> Values(nint solver)
    {
        var values = new Dictionary<string, double>();
        var model = Native.Z3_solver_get_model(context, solver);
        Native.Z3_model_inc_ref(context, model);
        for (var k = 0u; k < Native.Z3_model_get_num_consts(context, model); k++)
        {
            var variable = Native.Z3_model_get_const_decl(context, model, k);
            var name = Native.Z3_get_symbol_string(context, Native.Z3_get_decl_name(context, variable));
            var value = Native.Z3_model_get_const_interp(context, model, variable);
            if (Native.Z3_algebraic_is_value(context, value) != 0)
            {
                // Z3 ends a decimal that it had to cut off with a question mark.
                values[name] = double.Parse(Native.Z3_get_numeral_decimal_string(context, value, 40).TrimEnd('?'), CultureInfo.InvariantCulture);
            }
        }

        Native.Z3_model_dec_ref(context, model);
        return values;
    }
}
