using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Tests.Receivers.Ubx;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Receivers;

/// <summary>What RTKLIB's converter makes of a log in any of its formats.</summary>
internal sealed record ConvertedLog(Recording? Observations, IReadOnlyList<Ephemeris> Ephemerides, string[] SbasLines)
{
    /// <summary>RINEX has three decimals.</summary>
    private const double Rounding = 0.00051;

    public static ConvertedLog Of(byte[] log, string format)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.File("log"), log);
        string[] outputs = ["-o", folder.File("obs"), "-n", folder.File("nav"), "-s", folder.File("sbs")];
        ExternalProgram.Run("convbin", ["-r", format, "-v", "3.04", "-f", "6", "-od", "-os", .. outputs, folder.File("log")]);
        string[] sbas = File.Exists(folder.File("sbs")) ? File.ReadAllLines(folder.File("sbs")) : [];
        return new ConvertedLog(Read("obs")?.Observations, Read("nav")?.Navigation?.Ephemerides ?? [], sbas);

        GnssFile? Read(string name) => File.Exists(folder.File(name)) ? GnssReader.Read(folder.File(name)) : null;
    }

    /// <summary>Each of the converter's measurements that ours lacks or differs from. We may flag more losses of lock.</summary>
    public List<string> Differences(Recording ours, out int compared, out int furtherSlips)
    {
        List<string> found = [];
        compared = 0;
        furtherSlips = 0;
        HashSet<(SatelliteId, SignalId)> seen = [];
        Dictionary<GpsTime, ObservationEpoch> epochs = ours.Epochs.ToDictionary(epoch => epoch.Time);
        foreach (ObservationEpoch epoch in Observations!.Epochs)
        {
            foreach (Observation theirs in epoch.Observations)
            {
                compared++;
                Observation own = epochs[epoch.Time].Observations
                    .FirstOrDefault(each => each.Satellite == theirs.Satellite && each.Signal == theirs.Signal);
                bool isFirstPhase = !double.IsNaN(theirs.CarrierPhaseCycles) && seen.Add((theirs.Satellite, theirs.Signal));
                LockIndicators further = own.LockIndicators & ~theirs.LockIndicators;
                furtherSlips += further == LockIndicators.LossOfLock && !isFirstPhase ? 1 : 0;
                bool flagsAgree = double.IsNaN(theirs.CarrierPhaseCycles)
                    || (own.LockIndicators & ~(further & LockIndicators.LossOfLock)) == theirs.LockIndicators;
                if (!flagsAgree
                    || !Agree(own.PseudorangeM, theirs.PseudorangeM)
                    || !Agree(own.CarrierPhaseCycles, theirs.CarrierPhaseCycles)
                    || !Agree(own.DopplerHz, theirs.DopplerHz)
                    || !Agree(own.SignalStrengthDbHz, theirs.SignalStrengthDbHz))
                {
                    found.Add($"{epoch.Time}: {own} is not {theirs}");
                }
            }
        }

        return found;
    }

    public void EphemeridesShouldBeIn(NavigationData ours, int count)
    {
        Ephemerides.Should().HaveCount(count);
        foreach (Ephemeris theirs in Ephemerides)
        {
            // A log may hold F/NAV beside I/NAV, of which the converter keeps one.
            Ephemeris own = ours.Ephemerides.Should()
                .ContainSingle(each => each.Satellite == theirs.Satellite && each.ReferenceTime == theirs.ReferenceTime
                    && IsFNav(each) == IsFNav(theirs))
                .Subject;

            // The converter writes a set fit flag for QZSS even where a clear one was sent.
            own.ShouldMatch(theirs is KeplerEphemeris { Satellite.System: GnssSystem.Qzss } qzss ? qzss with { FitInterval = 0 } : theirs);
        }
    }

    private static bool IsFNav(Ephemeris ephemeris) =>
        ephemeris is KeplerEphemeris { Satellite.System: GnssSystem.Galileo } kepler && (kepler.DataSources & 2) != 0;

    private static bool Agree(double ours, double theirs) => double.IsNaN(theirs) ? double.IsNaN(ours) : Math.Abs(ours - theirs) < Rounding;
}
