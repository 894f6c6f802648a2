using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Corrections.Sbas;

/// <summary>Message type 28: how a satellite's error of orbit and clock depends on the line of sight (RTCA DO-229, A.4.4.16).</summary>
internal sealed class OrbitCovariance
{
    /// <summary>Three coordinates and the clock.</summary>
    private const int Size = 4;

    /// <summary>The upper triangular Cholesky factor of the relative covariance, in units of <see cref="scale"/>.</summary>
    private readonly short[,] factor = new short[Size, Size];
    private readonly double scale;

    public OrbitCovariance(ref BitReader fields)
    {
        scale = Math.ScaleB(1, (int)fields.Unsigned(3) - 5);
        for (int row = 0; row < Size; row++)
        {
            factor[row, row] = (short)fields.Unsigned(9);
        }

        for (int row = 0; row < Size; row++)
        {
            for (int column = row + 1; column < Size; column++)
            {
                factor[row, column] = (short)fields.Signed(10);
            }
        }
    }

    /// <summary>δUDRE along the unit vector from the receiver to the satellite.</summary>
    public double UdreFactor(Ecef sight, Degradation degradation)
    {
        double squares = 0;
        for (int row = 0; row < Size; row++)
        {
            double projected = new Ecef(factor[row, 0], factor[row, 1], factor[row, 2]).Dot(sight) + factor[row, 3];
            squares += projected * projected;
        }

        return scale * (Math.Sqrt(squares) + degradation.CovarianceRounding);
    }
}
