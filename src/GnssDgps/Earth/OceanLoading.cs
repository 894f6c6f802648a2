using System.Numerics;
using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Earth;

/// <summary>
/// The ground's motion under the weight of the ocean's tides (IERS Conventions 2010, section 7.1.2). A BLQ file gives the response to
/// eleven tides. That to the lesser ones, the nodal sidebands among them, is interpolated in frequency within each band.
/// </summary>
internal static class OceanLoading
{
    /// <summary>The tides of a BLQ file's columns, with their amplitudes in the Cartwright-Tayler-Edden potential.</summary>
    private static readonly Tide[] Main =
    [
        new(new(2, 0, 0, 0, 0, 0), 0.6322), // M2
        new(new(2, 2, -2, 0, 0, 0), 0.2941), // S2
        new(new(2, -1, 0, 1, 0, 0), 0.1210), // N2
        new(new(2, 2, 0, 0, 0, 0), 0.0799), // K2
        new(new(1, 1, 0, 0, 0, 0), 0.3686), // K1
        new(new(1, -1, 0, 0, 0, 0), -0.2622), // O1
        new(new(1, 1, -2, 0, 0, 0), -0.1220), // P1
        new(new(1, -2, 0, 1, 0, 0), -0.0502), // Q1
        new(new(0, 2, 0, 0, 0, 0), -0.0666), // Mf
        new(new(0, 1, 0, -1, 0, 0), -0.0352), // Mm
        new(new(0, 0, 2, 0, 0, 0), -0.0310), // Ssa
    ];

    /// <summary>The other tides of more than 7 mm in that potential. Those with no name are nodal sidebands.</summary>
    private static readonly Tide[] Lesser =
    [
        new(new(2, -2, 0, 2, 0, 0), 0.0160), // 2N2
        new(new(2, -2, 2, 0, 0, 0), 0.0193), // μ2
        new(new(2, -1, 2, -1, 0, 0), 0.0230), // ν2
        new(new(2, 0, 0, 0, -1, 0), -0.0236),
        new(new(2, 1, 0, -1, 0, 0), -0.0179), // L2
        new(new(2, 2, -3, 0, 0, 1), 0.0172), // T2
        new(new(2, 2, 0, 0, 1, 0), 0.0238),
        new(new(1, -3, 2, 0, 0, 0), -0.0080), // σ1
        new(new(1, -2, 0, 1, -1, 0), -0.0095),
        new(new(1, -2, 2, -1, 0, 0), -0.0095), // ρ1
        new(new(1, -1, 0, 0, -1, 0), -0.0495),
        new(new(1, 0, 0, -1, 0, 0), 0.0074), // M1
        new(new(1, 0, 0, 1, 0, 0), 0.0206), // NO1
        new(new(1, 1, -3, 0, 0, 1), -0.0071), // π1
        new(new(1, 1, 0, 0, -1, 0), -0.0073),
        new(new(1, 1, 0, 0, 1, 0), 0.0500),
        new(new(1, 2, 0, -1, 0, 0), 0.0206), // J1
        new(new(1, 3, 0, 0, 0, 0), 0.0113), // OO1
        new(new(1, 3, 0, 0, 1, 0), 0.0072),
        new(new(0, 0, 0, 0, 1, 0), 0.0279),
        new(new(0, 2, 0, 0, 1, 0), -0.0276),
        new(new(0, 3, 0, -1, 0, 0), -0.0128), // Mtm
    ];

    private static readonly Line[] Lines = [.. Main.Concat(Lesser).Select(Place)];

    /// <summary>What is added to a position.</summary>
    /// <param name="amplitudesM">A BLQ file's first three rows: up, west and south, by eleven tides.</param>
    /// <param name="phasesDeg">Its last three rows, which are lags behind the tide at Greenwich.</param>
    /// <param name="time">The time.</param>
    public static Enu Displacement(double[,] amplitudesM, double[,] phasesDeg, GpsTime time)
    {
        var angles = new TidalAngles(time);
        Span<Complex> forcing = stackalloc Complex[Main.Length];
        forcing.Clear();
        foreach (Line line in Lines)
        {
            // The potential's convention: long periods are turned by 180° and diurnal tides by 90°.
            double argument = angles.Of(line.Tide.Argument) + ((2 - line.Tide.Argument.LunarTime) * Math.PI / 2);
            Complex potential = Complex.FromPolarCoordinates(1, argument) * line.Tide.AmplitudeM;
            forcing[line.Slower] += potential * (1 - line.ShareOfFaster);
            forcing[line.Faster] += potential * line.ShareOfFaster;
        }

        return new Enu(
            -Response(forcing, amplitudesM, phasesDeg, 1),
            -Response(forcing, amplitudesM, phasesDeg, 2),
            Response(forcing, amplitudesM, phasesDeg, 0));
    }

    private static double Response(ReadOnlySpan<Complex> forcing, double[,] amplitudesM, double[,] phasesDeg, int row)
    {
        double sumM = 0;
        for (int column = 0; column < Main.Length; column++)
        {
            double gain = amplitudesM[row, column] / Math.Abs(Main[column].AmplitudeM);
            sumM += (forcing[column] * Complex.FromPolarCoordinates(gain, -double.DegreesToRadians(phasesDeg[row, column]))).Real;
        }

        return sumM;
    }

    /// <summary>Finds the main tides on either side of a tide. Beyond the last of a band, that one's response holds.</summary>
    private static Line Place(Tide tide)
    {
        int[] band =
        [
            .. Enumerable.Range(0, Main.Length).Where(column => Main[column].Argument.LunarTime == tide.Argument.LunarTime)
                .OrderBy(column => Main[column].SpeedDegPerH),
        ];
        int slower = band.LastOrDefault(column => Main[column].SpeedDegPerH <= tide.SpeedDegPerH, band[0]);
        int faster = band.FirstOrDefault(column => Main[column].SpeedDegPerH >= tide.SpeedDegPerH, band[^1]);
        double span = Main[faster].SpeedDegPerH - Main[slower].SpeedDegPerH;
        return new Line(tide, slower, faster, slower == faster ? 0 : (tide.SpeedDegPerH - Main[slower].SpeedDegPerH) / span);
    }

    private readonly record struct Tide(Doodson Argument, double AmplitudeM)
    {
        public double SpeedDegPerH =>
            (14.4920521 * Argument.LunarTime) + (0.5490165 * Argument.Moon) + (0.0410686 * Argument.Sun)
            + (0.0046418 * Argument.Perigee) + (0.0022064 * Argument.Node);
    }

    /// <summary>A tide, and the columns between which its response lies.</summary>
    private readonly record struct Line(Tide Tide, int Slower, int Faster, double ShareOfFaster);
}
