using System.Reflection;
using System.Text.RegularExpressions;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Tests.Invariants;

/// <summary>A reviewer reads the theorem beside the checker, so its names must be the code's.</summary>
public class ProofPageTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(Repository.Root, "proofs", "sampled.md"));

    [Fact]
    public void The_page_names_every_file_of_the_checker() => Assert.All(
        Directory.GetFiles(Path.Combine(Repository.Root, "Gstc.Verify", "Checking")).Select(Path.GetFileNameWithoutExtension),
        name => Assert.Contains($"`{name}`", Page));

    [Fact]
    public void Every_member_that_it_names_exists()
    {
        var types = typeof(Premises).Assembly.GetTypes().Where(type => type.Namespace == typeof(Premises).Namespace).ToLookup(type => type.Name);
        var named = Regex.Matches(Page, @"`([A-Z]\w+)\.(\w+)`").Where(match => match.Groups[1].Value is not ("Gstc" or "Math")).ToList();

        Assert.True(named.Count > 20);
        Assert.All(named, match => Assert.Contains(
            types[match.Groups[1].Value],
            type => type.GetMember(match.Groups[2].Value, BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static).Length > 0));
    }
}
