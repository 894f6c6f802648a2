namespace GnssDgps.Corrections.Sbas;

/// <summary>Selects the grid points around a pierce point and interpolates between them (RTCA DO-229, A.4.4.10.2 and 3).</summary>
/// <param name="valueAt">What is known of a grid point; null where it is in no mask.</param>
internal sealed class GridInterpolation(Func<GridPoint, GridValue?> valueAt)
{
    /// <summary>Up to this latitude the smallest cell is 5° wide, and beyond it 10°.</summary>
    private const int NarrowCellsToDeg = 60;
    private const int CellsToDeg = 75;
    private const int PolarRingDeg = 85;

    /// <summary>The vertical delay; null where the grid has none.</summary>
    public VerticalDelay? At(double latitudeDeg, double longitudeDeg) => Math.Abs(latitudeDeg) switch
    {
        <= CellsToDeg => InCell(latitudeDeg, longitudeDeg),
        <= PolarRingDeg => BetweenRings(latitudeDeg, longitudeDeg),
        _ => AroundPole(latitudeDeg, longitudeDeg),
    };

    /// <summary>The multiple of a step, counted from an origin, that is at or below a value.</summary>
    private static int Below(double degrees, int stepDeg, int originDeg = 0) =>
        originDeg + (stepDeg * (int)Math.Floor((degrees - originDeg) / stepDeg));

    /// <summary>The masks alone select the cell. A point that is then of no use does not lead to a wider one.</summary>
    private VerticalDelay? InCell(double latitudeDeg, double longitudeDeg)
    {
        int widthDeg = Math.Abs(latitudeDeg) <= NarrowCellsToDeg ? 5 : 10;
        Cell small = CellAt(Below(latitudeDeg, 5), Below(longitudeDeg, widthDeg), heightDeg: 5, widthDeg);
        if (small.HasFourInMask || small.HasTriangleInMask)
        {
            return small.Interpolate();
        }

        // Four cells of 10° hold the pierce point. The one with the nearest centre comes first.
        int southDeg = Below(latitudeDeg, 5);
        int westDeg = Below(longitudeDeg, 5);
        Cell[] wide =
        [
            .. new[] { (South: 0, West: 0), (South: 0, West: 5), (South: 5, West: 0), (South: 5, West: 5) }
                .Select(shift => CellAt(southDeg - shift.South, westDeg - shift.West, heightDeg: 10, widthDeg: 10))
                .OrderBy(cell => double.Hypot(cell.X - 0.5, cell.Y - 0.5)),
        ];
        return (Array.Find(wide, cell => cell.HasFourInMask) ?? Array.Find(wide, cell => cell.HasTriangleInMask))?.Interpolate();

        Cell CellAt(int south, int west, int heightDeg, int widthDeg) => new(
            [
                valueAt(new GridPoint(south, west)),
                valueAt(new GridPoint(south, west + widthDeg)),
                valueAt(new GridPoint(south + heightDeg, west)),
                valueAt(new GridPoint(south + heightDeg, west + widthDeg)),
            ],
            X: (longitudeDeg - west) / widthDeg,
            Y: (latitudeDeg - south) / heightDeg);
    }

    /// <summary>From 75° to 85°: two points at 75°, and two virtual ones on their meridians at 85°.</summary>
    private VerticalDelay? BetweenRings(double latitudeDeg, double longitudeDeg)
    {
        int hemisphere = Math.Sign(latitudeDeg);
        int ringDeg = hemisphere * PolarRingDeg;
        int originDeg = GridBands.FirstPolarLongitudeDeg(hemisphere);
        int westDeg = Below(longitudeDeg, 10);
        foreach (int stepDeg in (ReadOnlySpan<int>)[30, 90])
        {
            int ringWestDeg = Below(longitudeDeg, stepDeg, originDeg);
            if (valueAt(new GridPoint(ringDeg, ringWestDeg)) is { } ringWest
                && valueAt(new GridPoint(ringDeg, ringWestDeg + stepDeg)) is { } ringEast)
            {
                GridValue?[] corners =
                [
                    valueAt(new GridPoint(hemisphere * CellsToDeg, westDeg)),
                    valueAt(new GridPoint(hemisphere * CellsToDeg, westDeg + 10)),
                    Between(ringWest, ringEast, (double)(westDeg - ringWestDeg) / stepDeg),
                    Between(ringWest, ringEast, (double)(westDeg + 10 - ringWestDeg) / stepDeg),
                ];
                return new Cell(corners, X: (longitudeDeg - westDeg) / 10, Y: (Math.Abs(latitudeDeg) - CellsToDeg) / 10).Bilinear();
            }
        }

        return null;
    }

    /// <summary>Beyond 85°: the four points of that ring that are 90° apart.</summary>
    private VerticalDelay? AroundPole(double latitudeDeg, double longitudeDeg)
    {
        int hemisphere = Math.Sign(latitudeDeg);
        int westDeg = Below(longitudeDeg, 90, GridBands.FirstPolarLongitudeDeg(hemisphere));
        int ringDeg = hemisphere * PolarRingDeg;
        GridValue?[] corners = Array.ConvertAll([0, 90, 270, 180], east => valueAt(new GridPoint(ringDeg, westDeg + east)));
        double y = (Math.Abs(latitudeDeg) - PolarRingDeg) / 10;
        double x = ((longitudeDeg - westDeg) / 90 * (1 - (2 * y))) + y;
        return new Cell(corners, x, y).Bilinear();
    }

    private static GridValue Between(GridValue west, GridValue east, double share) => west.Delay is { } from && east.Delay is { } to
        ? new GridValue(new VerticalDelay(double.Lerp(from.DelayM, to.DelayM, share), double.Lerp(from.BoundM2, to.BoundM2, share)))
        : new GridValue(null);

    /// <summary>Four grid points, and a place between them.</summary>
    /// <param name="Corners">At (x, y) = (0, 0), (1, 0), (0, 1) and (1, 1), so that opposite corners' indexes add up to 3.</param>
    /// <param name="X">From 0 to 1.</param>
    /// <param name="Y">From 0 to 1.</param>
    private sealed record Cell(GridValue?[] Corners, double X, double Y)
    {
        public bool HasFourInMask => Array.TrueForAll(Corners, corner => corner is not null);

        public bool HasTriangleInMask => TriangleWeights(corner => corner is not null) is not null;

        /// <summary>From four points, or else from three that surround the place.</summary>
        public VerticalDelay? Interpolate()
        {
            if (Array.Exists(Corners, corner => corner is { IsDoNotUse: true }))
            {
                return null;
            }

            return TriangleWeights(corner => corner?.Delay is not null) is { } weights ? Sum(weights) : Bilinear();
        }

        /// <summary>Null unless all four points have a delay.</summary>
        public VerticalDelay? Bilinear() => Array.TrueForAll(Corners, corner => corner?.Delay is not null)
            ? Sum([(1 - X) * (1 - Y), X * (1 - Y), (1 - X) * Y, X * Y])
            : null;

        /// <summary>Null unless exactly one corner does not serve, and the place lies in the triangle of the others.</summary>
        private double[]? TriangleWeights(Func<GridValue?, bool> serves)
        {
            if (Corners.Count(serves) != 3)
            {
                return null;
            }

            int rightAngle = 3 - Array.FindIndex(Corners, corner => !serves(corner));
            bool isEast = rightAngle is 1 or 3;
            bool isNorth = rightAngle is 2 or 3;
            double alongX = isEast ? 1 - X : X;
            double alongY = isNorth ? 1 - Y : Y;
            double[] weights = new double[Corners.Length];
            weights[rightAngle] = 1 - alongX - alongY;
            weights[rightAngle + (isEast ? -1 : 1)] = alongX;
            weights[rightAngle + (isNorth ? -2 : 2)] = alongY;
            return weights[rightAngle] >= 0 ? weights : null;
        }

        private VerticalDelay Sum(ReadOnlySpan<double> weights)
        {
            double delayM = 0;
            double boundM2 = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                VerticalDelay corner = Corners[i]?.Delay ?? default;
                delayM += weights[i] * corner.DelayM;
                boundM2 += weights[i] * corner.BoundM2;
            }

            return new VerticalDelay(delayM, boundM2);
        }
    }
}
