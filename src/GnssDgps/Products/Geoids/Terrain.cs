namespace GnssDgps.Products.Geoids;

/// <summary>Tells an elevation model from a geoid, in a file that does not say which it is.</summary>
internal static class Terrain
{
    private const int SamplesPerSide = 8;

    /// <summary>A few such samples may be faults in a geoid.</summary>
    private const int TellingSamples = 3;

    /// <summary>In metres per metre. The geoid's slope is the deflection of the vertical, and this would be one of 200".</summary>
    private const double SteepestSlope = 1e-3;

    /// <summary>Allows for values stored to the centimetre.</summary>
    private const double RoundingM = 0.02;

    /// <summary>No land is higher, so larger values are marks for no data.</summary>
    private const double HighestLandM = 8900;

    private const double MetresPerDegree = 111_000;

    /// <summary>Whether nodes spread over the grid are too high for a geoid, or too far above or below those north of them.</summary>
    public static bool Resembles(UndulationGrid grid)
    {
        GridLayout layout = grid.Layout;
        double largestStepM = RoundingM + (SteepestSlope * layout.LatitudeStepDeg * MetresPerDegree);
        int telling = 0;
        foreach (int row in Spread(layout.Rows - 1))
        {
            foreach (int column in Spread(layout.Columns))
            {
                double hereM = grid.NodeM(row, column);
                double northM = grid.NodeM(row + 1, column);
                bool isHigh = hereM is > UndulationGrid.LargestM and < HighestLandM;
                bool areValues = Math.Max(Math.Abs(hereM), Math.Abs(northM)) <= UndulationGrid.LargestM;
                if (isHigh || (areValues && Math.Abs(northM - hereM) > largestStepM))
                {
                    telling++;
                }
            }
        }

        return telling >= TellingSamples;
    }

    private static IEnumerable<int> Spread(int count) =>
        Enumerable.Range(0, SamplesPerSide).Select(sample => (int)((sample + 0.5) * count / SamplesPerSide)).Distinct();
}
