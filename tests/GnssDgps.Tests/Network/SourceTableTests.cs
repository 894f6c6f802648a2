using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Network;

namespace GnssDgps.Tests.Network;

public sealed class SourceTableTests
{
    [FactNeeding(Needs.SharedData)]
    public async Task Reads_the_real_table_of_a_network_service()
    {
        string text = await ReadRealAsync("ntrip_sourcetable.log");
        using var caster = new MockCaster(call => call.SendAndHoldAsync(text[text.IndexOf("SOURCETABLE 200", StringComparison.Ordinal)..]));
        var table = await SourceTable.FetchAsync(caster.Address());
        table.MountPoints.Select(each => each.Name).Should().Equal("VRS_3_2G", "MAC_3_2G", "FKP_3_2G", "EPS");
        table.MountPoints.Select(each => each.HasRtcm3Observations).Should().Equal(true, true, true, false);
        table.Nearest(new Geodetic(50, 10, 0)).Should().BeEquivalentTo(
            new { Name = "VRS_3_2G", Position = new Geodetic(52.48, 13.30, 0), NeedsRoverPosition = true, IsNetwork = true });
    }

    [FactNeeding(Needs.SharedData)]
    public async Task A_real_table_of_orbits_and_clocks_has_no_base()
    {
        using var caster = new MockCaster(await ReadRealAsync("sourcetable-products.igs-ip.net.txt"));
        var table = await SourceTable.FetchAsync(caster.Address());
        table.MountPoints.Should().HaveCount(42);
        await using var stream = new NtripStream(caster.Address("")) { RoverPosition = new Geodetic(50, 8, 0) };
        (await Assert.ThrowsAsync<DgpsException>(() => MockCaster.ReadAsync(stream, 1))).Code.Should().Be(ErrorCode.MountPointUnknown);
    }

    [Theory]
    [InlineData(-17, 179.9, "EAST")]
    [InlineData(0, 0, "WEST")]
    public void Nearest_crosses_the_date_line_and_passes_over_the_unsuitable(double latitude, double longitude, string expected) =>
        SourceTable.Parse("""
            STR;SHORT
            STR;NOWHERE;;RTCM 3.2;1074(1);2;GPS;;;0.00;0.00
            STR;DAMAGED;;RTCM 3.2;1074(1);2;GPS;;;NaN;east
            STR;ORBITS;;RTCM 3.1;1057(1004),1019;2;GPS;;;-17;179.9
            STR;OTHER;;CMR+;;2;GPS;;;-17;179.9
            STR;WEST;;RTCM3;;2;GPS;;;-17;178
            STR;EAST;;RTCM 3.3;1005(10),1077(1);2;GPS;;;-17;180.5
            """).Nearest(new Geodetic(latitude, longitude, 0)).Should().BeEquivalentTo(new { Name = expected });

    [Fact]
    public void Control_characters_do_not_reach_a_terminal() =>
        SourceTable.Parse("STR;A;\u001b[2J").MountPoints.Single().Identifier.Should().Be("?[2J");

    [Theory]
    [InlineData("STR;A;;RTCM 3;;2\r\n")]
    [InlineData("xxxxxxxxxxxxxxxx")]
    public async Task An_endless_table_is_an_error(string repeated)
    {
        using var caster = new MockCaster(call => call.SendEndlesslyAsync("SOURCETABLE 200 OK\r\n\r\n", repeated));
        (await Assert.ThrowsAsync<DgpsException>(() => SourceTable.FetchAsync(caster.Address()))).Message.Should().Contain("8 MB");
    }

    [Fact]
    public async Task A_table_of_too_many_short_records_is_an_error()
    {
        using var caster = new MockCaster($"SOURCETABLE 200 OK\r\n{string.Concat(Enumerable.Repeat("STR;A\n", 100_001))}ENDSOURCETABLE");
        (await Assert.ThrowsAsync<DgpsException>(() => SourceTable.FetchAsync(caster.Address()))).Message.Should().Contain("100000");
    }

    [Theory]
    [InlineData(true, "did not end")]
    [InlineData(false, "cut short")]
    public async Task Part_of_a_table_is_an_error(bool stalls, string words)
    {
        const string part = "SOURCETABLE 200 OK\r\n\r\nSTR;A\r\n";
        using var caster = new MockCaster(call => stalls ? call.SendAndHoldAsync(part) : call.SendAsync(part));
        var options = new NtripOptions { Limits = new NetworkLimits { SourceTable = TimeSpan.FromSeconds(stalls ? 0.1 : 60) } };
        var error = await Assert.ThrowsAsync<DgpsException>(() => SourceTable.FetchAsync(caster.Address(), options));
        error.Message.Should().Contain(words);
    }

    private static Task<string> ReadRealAsync(string name) =>
        File.ReadAllTextAsync(Path.Combine(Repository.SharedData, "files", "sourcetable", name));
}
