using System.Reflection;
using System.Runtime.InteropServices;
using static System.Runtime.InteropServices.CallingConvention;

namespace Gstc.Verify;

/// <summary>The functions of Z3's C interface that gstc calls, as <c>z3_api.h</c> and <c>z3_algebraic.h</c> declare them.</summary>
/// <remarks>A C <c>bool</c> is one byte. A returned string is Z3's to free, so it comes back as a pointer.</remarks>
internal static class Z3Api
{
    /// <summary>No file has this name: <see cref="Z3Library"/> resolves it.</summary>
    public const string Library = "gstc-z3";

    public const int Ok = 0;
    public const int Unsatisfiable = -1;
    public const int Satisfiable = 1;

    /// <summary>The names of the functions below, all of which a library must have.</summary>
    public static IEnumerable<string> Functions =>
        typeof(Z3Api).GetMethods().Where(method => method.Attributes.HasFlag(MethodAttributes.PinvokeImpl)).Select(method => method.Name);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_get_version(out uint major, out uint minor, out uint build, out uint revision);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern nint Z3_mk_config();

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_del_config(nint configuration);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern nint Z3_mk_context_rc(nint configuration);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_del_context(nint context);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_interrupt(nint context);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_set_error_handler(nint context, nint handler);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern int Z3_get_error_code(nint context);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern nint Z3_get_error_msg(nint context, int code);

    [DllImport(Library, CallingConvention = Cdecl, BestFitMapping = false)]
    public static extern nint Z3_mk_string_symbol(nint context, [MarshalAs(UnmanagedType.LPUTF8Str)] string name);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern nint Z3_get_symbol_string(nint context, nint symbol);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern nint Z3_mk_params(nint context);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_params_inc_ref(nint context, nint parameters);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_params_dec_ref(nint context, nint parameters);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_params_set_bool(nint context, nint parameters, nint key, [MarshalAs(UnmanagedType.U1)] bool value);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_params_set_uint(nint context, nint parameters, nint key, uint value);

    [DllImport(Library, CallingConvention = Cdecl, BestFitMapping = false)]
    public static extern nint Z3_mk_tactic(nint context, [MarshalAs(UnmanagedType.LPUTF8Str)] string name);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_tactic_inc_ref(nint context, nint tactic);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_tactic_dec_ref(nint context, nint tactic);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern nint Z3_mk_solver_from_tactic(nint context, nint tactic);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_solver_inc_ref(nint context, nint solver);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_solver_dec_ref(nint context, nint solver);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_solver_set_params(nint context, nint solver, nint parameters);

    [DllImport(Library, CallingConvention = Cdecl, BestFitMapping = false)]
    public static extern void Z3_solver_from_string(nint context, nint solver, [MarshalAs(UnmanagedType.LPUTF8Str)] string text);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern int Z3_solver_check(nint context, nint solver);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern nint Z3_solver_get_model(nint context, nint solver);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_model_inc_ref(nint context, nint model);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void Z3_model_dec_ref(nint context, nint model);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern uint Z3_model_get_num_consts(nint context, nint model);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern nint Z3_model_get_const_decl(nint context, nint model, uint index);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern nint Z3_model_get_const_interp(nint context, nint model, nint declaration);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern nint Z3_get_decl_name(nint context, nint declaration);

    [DllImport(Library, CallingConvention = Cdecl)]
    [return: MarshalAs(UnmanagedType.U1)]
    public static extern bool Z3_algebraic_is_value(nint context, nint value);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern nint Z3_get_numeral_decimal_string(nint context, nint value, uint precision);
}
