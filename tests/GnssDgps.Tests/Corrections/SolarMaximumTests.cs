using GnssDgps.Diagnostics;

namespace GnssDgps.Tests.Corrections;

public class SolarMaximumTests
{
    [TheoryNeeding(Needs.SharedData)]
    [InlineData("bell0300.02o")]
    [InlineData("ebre0300.02o")]
    public void A_disturbed_ionosphere_is_not_taken_for_a_move_of_a_permanent_station(string station)
    {
        string Path(string file) => Repository.Shared($"long/catalonia-115km-24h/{file}");

        var corrections = DgpsProcessor.Configure().ComputeCorrections([Path(station)], [Path("brdc0300.02n")]);

        corrections.Epochs.Should().HaveCountGreaterThan(2800);
        corrections.Diagnostics.Should().NotContain(warning => warning.Code == DiagnosticCode.BaseMoved);
    }
}
