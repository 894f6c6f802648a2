using GnssDgps.Simulation.Space;
using GnssDgps.Simulation.World;

namespace GnssDgps.Simulation.Signals;

/// <summary>One signal at one epoch. The phase is NaN when there is none.</summary>
internal readonly record struct Measurement(double CodeMeters, double PhaseCycles, double DopplerHertz, double StrengthDbHertz, int LockIndicator);

/// <summary>Measures one signal of one satellite, with its biases, noise and multipath.</summary>
internal sealed class Tracker
{
    private const double Light = Physics.LightMetersPerSecond;

    private readonly ReceiverSetup setup;
    private readonly RandomStream noise, echoes;
    private readonly double wavelengthMeters, ionosphereFactor, codeBiasMeters, phaseBiasCycles, zenithDbHertz, multipathMemory;
    private double codeMultipath, phaseMultipath;

    public Tracker(int seed, string receiver, ReceiverSetup setup, Satellite satellite, int band)
    {
        this.setup = setup;
        noise = new(seed, $"noise {receiver} {satellite.Name} {band}");
        echoes = new(seed, $"multipath {receiver} {satellite.Name} {band}");
        wavelengthMeters = Light / satellite.Hertz(band);
        ionosphereFactor = Math.Pow(Physics.L1Hertz / satellite.Hertz(band), 2);
        multipathMemory = Math.Exp(-setup.IntervalSeconds / setup.MultipathSeconds);
        (codeMultipath, phaseMultipath) = (echoes.Normal(), echoes.Normal());

        char group = satellite.System.Letter == 'J' ? 'G' : satellite.System.Letter;
        var ofReceiver = new RandomStream(seed, $"bias {receiver} {group} {band}");
        var ofSatellite = new RandomStream(seed, $"bias {satellite.Name} {band}");
        phaseBiasCycles = ofReceiver.Uniform() + ofSatellite.Uniform();
        codeBiasMeters = Light * satellite.Orbit.GroupDelaySeconds(band) + (group == 'G' && band == 0 ? 0 : setup.CodeBiasMeters * ofReceiver.Normal());
        zenithDbHertz = 49 - 3 * band + ofSatellite.Between(-1.5, 1.5);
        if (group == 'R')
        {
            var ofChannel = new RandomStream(seed, $"channel {receiver} {satellite.Channel + 7} {band}");
            codeBiasMeters += setup.GlonassCodeBiasMetersPerChannel * (satellite.Channel + ofChannel.Normal());
            phaseBiasCycles += setup.GlonassPhaseBiasMetersPerChannel * satellite.Channel / wavelengthMeters;
        }
    }

    public double WavelengthMeters => wavelengthMeters;

    public Measurement Measure(in SignalPath path, in ClockReading clock, in Damage damage)
    {
        if (setup.CodeMultipathMeters > 0 || setup.PhaseMultipathMeters > 0)
        {
            // First-order Gauss-Markov processes of unit variance.
            double fresh = Math.Sqrt(1 - multipathMemory * multipathMemory);
            codeMultipath = multipathMemory * codeMultipath + fresh * echoes.Normal();
            phaseMultipath = multipathMemory * phaseMultipath + fresh * echoes.Normal();
        }

        double scale = Math.Sqrt(0.5 + 0.5 / (path.SinElevation * path.SinElevation));
        double ionosphere = ionosphereFactor * path.IonosphereMeters;
        double code = path.CommonMeters + Light * clock.CodeSeconds + ionosphere + codeBiasMeters
            + scale * (setup.CodeNoiseMeters * noise.Normal() + setup.CodeMultipathMeters * codeMultipath);
        double phase = path.CommonMeters + Light * clock.PhaseSeconds - ionosphere
            + scale * (setup.PhaseNoiseMeters * noise.Normal() + setup.PhaseMultipathMeters * phaseMultipath);
        double rate = path.CommonRate + Light * clock.Rate - ionosphereFactor * path.IonosphereRate + scale * setup.DopplerNoiseMetersPerSecond * noise.Normal();

        // The strength matches the noise, whose variance goes as 1 / (C/N0).
        return new(
            code + damage.CodeMeters,
            damage.NoPhase ? double.NaN : phase / wavelengthMeters + phaseBiasCycles + damage.PhaseCycles,
            -rate / wavelengthMeters,
            Math.Round(4 * (zenithDbHertz - 20 * Math.Log10(scale) + 0.3 * noise.Normal())) / 4,
            damage.LockIndicator);
    }
}
