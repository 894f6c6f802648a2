using System.Text.RegularExpressions;
using GnssDgps.Diagnostics;
using GnssDgps.Positioning;
using GnssDgps.Ranging;

namespace GnssDgps.Tests.Project;

public class ManualTests
{
    [Fact]
    public void Every_error_warning_reason_and_status_is_explained()
    {
        string page = Manual.Read("docs/warnings.md");
        EpochReason[] reasons = [.. Enum.GetValues<EpochReason>().Skip(1)];
        string[] names = [.. Enum.GetNames<ErrorCode>(), .. Enum.GetNames<DiagnosticCode>(), .. Enum.GetNames<SatelliteStatus>(), .. reasons.Select(reason => $"{reason}` | `{reason.Key()}")];

        names.Where(name => !page.Contains($"`{name}`", StringComparison.Ordinal)).Should().BeEmpty();
        reasons.Should().OnlyContain(reason => reason.Describe().Length > 20);
    }

    [Fact]
    public void Links_and_anchors_resolve()
    {
        (string Page, string Link)[] links = [.. Manual.Pages.SelectMany(page => Regex.Matches(Prose(page), @"\]\((?!https?:)([^)]+)\)").Select(match => (page, match.Groups[1].Value)))];

        links.Should().HaveCountGreaterThan(50);
        links.Where(each => !Resolves(each.Page, each.Link)).Should().BeEmpty();
        (Resolves("README.md", "docs/method.md#orbits"), Resolves("README.md", "docs/method.md#orbit"), Resolves("README.md", "method.md")).Should().Be((true, false, false));
    }

    [Fact]
    public void The_readme_links_to_every_page() => Manual.Docs.Where(page => !Manual.Read("README.md").Contains($"]({page})", StringComparison.Ordinal)).Should().BeEmpty();

    [Fact]
    public void Every_option_of_the_library_is_listed() =>
        typeof(DgpsOptions).GetMethods().Select(method => method.Name).Where(name => name.StartsWith("With", StringComparison.Ordinal))
            .Should().OnlyContain(name => Manual.Read("docs/library.md").Contains($"`{name}`", StringComparison.Ordinal));

    private static string Prose(string page) => Regex.Replace(Manual.Read(page), "^```.*?^```", "", RegexOptions.Singleline | RegexOptions.Multiline);

    /// <summary>A heading's anchor is its text in lower case, without punctuation and with hyphens for spaces.</summary>
    private static bool Resolves(string page, string link)
    {
        string[] parts = link.Split('#');
        string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
        return Path.Exists(Path.Combine(Repository.Root, target)) && (parts.Length == 1 || Regex.Matches(Prose(target), "^#+ (.*)", RegexOptions.Multiline)
            .Any(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-') == parts[1]));
    }
}
