using System.Reflection.PortableExecutable;
using System.Text.Json.Nodes;

namespace Gstc.Cli.Tests;

public class PortabilityTests
{
    [Fact]
    public void NoShippedAssemblyIsMarkedForOneProcessor()
    {
        var assemblies = Shipped("runtime").Select(Path.GetFileName).ToArray();
        Assert.Contains("Gstc.Verify.dll", assemblies);
        Assert.All(assemblies, assembly =>
        {
            using var image = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, assembly)));

            // "Any CPU" is written as x86 code that is all IL and does not ask for 32 bits.
            Assert.Equal(Machine.I386, image.PEHeaders.CoffHeader.Machine);
            Assert.Equal(CorFlags.ILOnly, image.PEHeaders.CorHeader.Flags & (CorFlags.ILOnly | CorFlags.Requires32Bit));
        });
    }

    [Theory]
    [InlineData("runtimes/win-x64/native/libz3.dll")]
    [InlineData("runtimes/osx-x64/native/libz3.dylib")]
    public void Z3IsShippedForWindowsAndMacOS(string library)
    {
        Assert.Contains(library, Shipped("runtimeTargets"));
        Assert.True(File.Exists(Path.Combine(AppContext.BaseDirectory, library)));
    }

    /// <summary>The files of one kind that the tool's manifest lists.</summary>
    private static IEnumerable<string> Shipped(string kind)
    {
        var manifest = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "gstc.deps.json")));
        return
            from target in manifest["targets"].AsObject()
            from library in target.Value.AsObject()
            from file in library.Value[kind]?.AsObject() ?? []
            select file.Key;
    }
}
