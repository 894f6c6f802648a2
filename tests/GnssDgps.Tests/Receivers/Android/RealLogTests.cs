using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Observations;

namespace GnssDgps.Tests.Receivers.Android;

public class RealLogTests
{
    private const double LightMps = 299_792_458;
    private const string Oldest = "pseudoranges_log_2016_08_22_14_45_50.txt.gz";

    [TheoryNeeding(Needs.SharedData)]
    [InlineData(Oldest, 207)]
    [InlineData("pixel3-v2.txt.gz", 322)]
    [InlineData("mi8-v3.0.txt.gz", 75)]
    [InlineData("xiaomi-v3.1.txt.gz", 45)]
    public void Each_layout_gives_all_its_epochs_without_damage(string file, int epochs)
    {
        Recording recording = Read(file);

        recording.Epochs.Should().HaveCount(epochs);
        recording.Diagnostics.Select(each => each.Code).Should()
            .BeEquivalentTo([DiagnosticCode.UnusedRecords, DiagnosticCode.UnusableMeasurements]);
    }

    /// <summary>The app takes the bias anew at each epoch, so its codes differ from ours as its tags do, to their 100 ns.</summary>
    [TheoryNeeding(Needs.SharedData)]
    [InlineData("mi8-session.txt", "mi8-session.21o", 978, 1026)]
    [InlineData("xiaomi-v3.1.txt.gz", "xiaomi-v3.1.26o", 311, 301)]
    public void The_apps_own_rinex_agrees(string log, string rinex, int codes, int dopplers)
    {
        List<double> codeErrorsM = [];
        List<double> dopplerErrorsHz = [];
        foreach ((ObservationEpoch ours, ObservationEpoch apps) in Read(log).Epochs.Zip(Read(rinex).Epochs))
        {
            var pairs = ours.Observations.Join(apps.Observations, Key, Key, (one, other) => (Ours: one, Apps: other)).ToList();
            double[] differencesM = [.. pairs.Select(pair => pair.Ours.PseudorangeM - pair.Apps.PseudorangeM).Where(double.IsFinite)];
            pairs.Should().HaveCount(ours.Observations.Count);
            pairs.Should().OnlyContain(pair => Math.Abs(pair.Ours.SignalStrengthDbHz - pair.Apps.SignalStrengthDbHz) < 0.001);
            pairs.Should().OnlyContain(pair => double.IsNaN(pair.Ours.CarrierPhaseCycles) && double.IsNaN(pair.Apps.CarrierPhaseCycles));
            (differencesM[0] / LightMps).Should().BeApproximately(ours.Time - apps.Time, 101e-9);
            codeErrorsM.AddRange(differencesM.Select(each => each - differencesM[0]));
            dopplerErrorsHz.AddRange(pairs.Select(pair => pair.Ours.DopplerHz - pair.Apps.DopplerHz).Where(double.IsFinite));
        }

        codeErrorsM.Should().HaveCount(codes).And.OnlyContain(errorM => Math.Abs(errorM) < 0.0011);
        dopplerErrorsHz.Should().HaveCount(dopplers).And.OnlyContain(errorHz => Math.Abs(errorHz) < 0.001);
    }

    /// <summary>These clocks drift by 150 and 8 m/s, which a code counted from another clock than the carrier's would show.</summary>
    [TheoryNeeding(Needs.SharedData)]
    [InlineData(Oldest)]
    [InlineData("mi8-v3.0.txt.gz")]
    public void Code_carrier_and_doppler_run_together(string file)
    {
        const double WavelengthM = LightMps / 1575.42e6;
        IReadOnlyList<ObservationEpoch> epochs = Read(file).Epochs;

        var steps = epochs.Zip(epochs.Skip(1))
            .SelectMany(pair => pair.First.Observations.Join(
                pair.Second.Observations, Key, Key, (one, other) => (Before: one, After: other)))
            .Where(step => step.After is { Signal.Band: 1, Satellite.System: not GnssSystem.Glonass })
            .Where(step => !step.After.LockIndicators.HasFlag(LockIndicators.LossOfLock))
            .Select(step => (
                CodeM: step.After.PseudorangeM - step.Before.PseudorangeM,
                CarrierM: (step.After.CarrierPhaseCycles - step.Before.CarrierPhaseCycles) * WavelengthM,
                DopplerM: -(step.After.DopplerHz + step.Before.DopplerHz) / 2 * WavelengthM))
            .Where(step => double.IsFinite(step.CodeM + step.CarrierM + step.DopplerM))
            .ToList();

        steps.Should().HaveCountGreaterThan(500);
        steps.Average(step => step.CodeM - step.CarrierM).Should().BeApproximately(0, 0.1);
        steps.Average(step => step.DopplerM - step.CarrierM).Should().BeApproximately(0, 0.1);
    }

    private static (SatelliteId Satellite, SignalId Signal) Key(Observation observation) => (observation.Satellite, observation.Signal);

    private static Recording Read(string file) => GnssReader.ReadObservations(Repository.Shared($"files/android/{file}"));
}
