namespace GnssDgps.Computing;

/// <summary>Order statistics in place.</summary>
/// <remarks>Not MathNet's: it is as fast, but takes whole arrays only, so each epoch's part of a buffer would need a new copy.</remarks>
internal static class Quantiles
{
    /// <summary>The middle value, or the upper of the two. Reorders the values, of which there must be one or more and no NaN.</summary>
    public static double Median(Span<double> values) => Select(values, values.Length / 2);

    /// <summary>The least value that a share of all are at or below (the nearest-rank method). Reorders the values.</summary>
    public static double Of(Span<double> values, double share)
    {
        int rank = (int)Math.Ceiling(share * values.Length) - 1;
        return Select(values, Math.Clamp(rank, 0, values.Length - 1));
    }

    /// <summary>
    /// Quickselect (Hoare, "Algorithm 65: Find", 1961): partitions about a pivot, and goes on in the part with the rank.
    /// </summary>
    private static double Select(Span<double> values, int rank)
    {
        int low = 0;
        int high = values.Length - 1;
        while (low < high)
        {
            double pivot = values[rank];
            int left = low;
            int right = high;
            while (left <= right)
            {
                while (values[left] < pivot)
                {
                    left++;
                }

                while (values[right] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    double held = values[left];
                    values[left] = values[right];
                    values[right] = held;
                    left++;
                    right--;
                }
            }

            low = right < rank ? left : low;
            high = rank < left ? right : high;
        }

        return values[rank];
    }
}
