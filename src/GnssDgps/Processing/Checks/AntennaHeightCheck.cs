using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Processing.Jobs;
using static System.FormattableString;

namespace GnssDgps.Processing.Checks;

/// <summary>Questions an antenna height that no tripod or pole has. It is still used, since a mast may be that high.</summary>
internal static class AntennaHeightCheck
{
    /// <summary>Twice the longest survey poles.</summary>
    private const double TallestUsualM = 10;

    /// <param name="job">Takes the warning.</param>
    /// <param name="role">"base" or "rover".</param>
    /// <param name="given">The offset that replaces the file's, if any.</param>
    /// <param name="station">The set-up that the file states.</param>
    public static void Check(Job job, string role, Enu? given, Station? station)
    {
        double heightM = (given ?? station?.AntennaOffset)?.Up ?? 0;
        if (Math.Abs(heightM) > TallestUsualM)
        {
            string origin = given is null ? "in its file" : "as given";
            job.Warn(
                DiagnosticCode.AntennaHeightDoubtful,
                Invariant($"The {role}'s antenna height is {heightM:0.###} m {origin}, and every height rests on it. ")
                + Invariant($"If that is centimetres, give --{role}-antenna-height {heightM / 100:0.#####}. ")
                + "It is the height above the marker, not above sea level.");
        }
    }
}
