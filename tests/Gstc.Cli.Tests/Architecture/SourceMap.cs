using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Gstc.Cli.Tests.Architecture;

/// <summary>A place in one folder that names a type or member of another folder, or of a package.</summary>
internal sealed record Use(string From, string To, string Name, string Place)
{
    public override string ToString() => $"{From} uses {To}: {Name} in {Place}";
}

/// <summary>
/// Which folder declares and uses what. It asks the compiler about the source, as an assembly keeps no trace of where a constant came from.
/// A folder is written as "Verify/Smt", and an assembly's own folder as "Verify/".
/// </summary>
internal sealed class SourceMap
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly MetadataReference[] Libraries =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("gstc", StringComparison.OrdinalIgnoreCase))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <param name="files">Each file's text, by a path such as "Verify/Smt/Term.cs".</param>
    public SourceMap(IReadOnlyDictionary<string, string> files)
    {
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key)).ToList();
        var compilation = CSharpCompilation.Create("Product", [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)], Libraries);
        var models = trees.Select(tree => compilation.GetSemanticModel(tree)).ToList();
        Folders = [.. models.Select(model => FolderOf(model.SyntaxTree)).Distinct()];
        Types = [.. models.SelectMany(TypesIn).Distinct<ISymbol>(SymbolEqualityComparer.Default)];
        Uses = [.. models.SelectMany(UsesIn).Distinct()];
    }

    public IReadOnlyList<string> Folders { get; }

    public IReadOnlyList<ISymbol> Types { get; }

    public IReadOnlyList<Use> Uses { get; }

    public static string AssemblyOf(string folder) => folder.Split('/')[0];

    public static Dictionary<string, string> ReadProduct()
    {
        var paths = Directory.GetDirectories(Repository.Root, "Gstc.*").SelectMany(project => Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories));
        return paths
            .Select(path => (Path: path, Name: Path.GetRelativePath(Repository.Root, path).Replace('\\', '/')["Gstc.".Length..]))
            .Where(file => file.Name.Split('/')[1] is not ("bin" or "obj"))
            .ToDictionary(file => file.Name, file => File.ReadAllText(file.Path));
    }

    private static string FolderOf(SyntaxTree file)
    {
        var parts = file.FilePath.Split('/');
        return parts[0] + "/" + string.Join('/', parts[1..^1]);
    }

    private static IEnumerable<ISymbol> TypesIn(SemanticModel model) => model.SyntaxTree.GetRoot().DescendantNodes()
        .Where(node => node is BaseTypeDeclarationSyntax or DelegateDeclarationSyntax)
        .Select(node => model.GetDeclaredSymbol(node));

    private static IEnumerable<Use> UsesIn(SemanticModel model)
    {
        var file = model.SyntaxTree;
        var from = FolderOf(file);
        foreach (var node in file.GetRoot().DescendantNodes().Where(node => node is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax))
        {
            var meaning = model.GetSymbolInfo(node);
            var symbol = (meaning.Symbol ?? meaning.CandidateSymbols.FirstOrDefault())?.OriginalDefinition;
            var isDeclared = symbol is INamedTypeSymbol or IMethodSymbol or IPropertySymbol or IFieldSymbol or IEventSymbol;
            if (isDeclared && symbol.ContainingType is not ({ IsTupleType: true } or { IsAnonymousType: true }) && HomeOf(symbol) is { } to && to != from)
            {
                yield return new Use(from, to, symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat), file.FilePath);
            }
        }
    }

    /// <summary>The folder or package that declares a symbol, or null for .NET itself.</summary>
    private static string HomeOf(ISymbol symbol)
    {
        // A partial type lives in the file that bears its name, as Study does in Study.cs and not in Study.Toml.cs.
        var files = symbol.Locations.Where(location => location.IsInSource).Select(location => location.SourceTree);
        var type = symbol as INamedTypeSymbol ?? symbol.ContainingType;
        if (files.OrderBy(file => Path.GetFileNameWithoutExtension(file.FilePath) != type?.Name).FirstOrDefault() is { } home)
        {
            return FolderOf(home);
        }

        var library = symbol.ContainingAssembly?.Name;
        return library is null || File.Exists(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), library + ".dll")) ? null : "the package " + library;
    }
}
