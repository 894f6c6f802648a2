using GnssDgps.Computing;
using GnssDgps.Navigation;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>Reads the bit fields of a message into named fields, in radians and seconds.</summary>
internal ref struct KeplerRecord(KeplerFields fields)
{
    /// <summary>Where the next field is read from.</summary>
    public BitReader Bits;

    public readonly ref double this[Kepler field] => ref fields[field];

    /// <summary>The nominal metres of a GPS, QZSS or BeiDou URA index (IS-GPS-200, 20.3.3.3.1.3).</summary>
    public static double RangeAccuracyM(long index) => index <= 6 ? Math.Round(Math.Pow(2, 1 + (index / 2.0)), 1) : 1 << (int)(index - 2);

    public void Unsigned(Kepler field, int bits, int powerOfTwo = 0) => this[field] = Math.ScaleB(Bits.Unsigned(bits), powerOfTwo);

    public void Signed(Kepler field, int bits, int powerOfTwo) => this[field] = Math.ScaleB(Bits.Signed(bits), powerOfTwo);

    /// <summary>An angle, sent as 32 bits of 2^-31 semicircles.</summary>
    public void Angle(Kepler field) => this[field] = Math.ScaleB(Bits.Signed(32), -31) * Math.PI;

    /// <summary>An angular rate, sent in 2^-43 semicircles per second.</summary>
    public void Rate(Kepler field, int bits) => this[field] = Math.ScaleB(Bits.Signed(bits), -43) * Math.PI;

    public void Seconds(Kepler field, int bits, int stepS) => this[field] = Bits.Unsigned(bits) * stepS;

    /// <summary>The clock time and terms of GPS and QZSS, which RTCM sends in the order and units of the broadcast.</summary>
    public void GpsClock()
    {
        Seconds(Kepler.Toc, 16, 16);
        Signed(Kepler.Af2, 8, -55);
        Signed(Kepler.Af1, 16, -43);
        Signed(Kepler.Af0, 22, -31);
    }
}
