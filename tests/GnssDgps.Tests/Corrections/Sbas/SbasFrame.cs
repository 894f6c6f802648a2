using System.Numerics;
using GnssDgps.Navigation;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Corrections.Sbas;

/// <summary>Builds an SBAS L1 frame field by field.</summary>
internal sealed class SbasFrame(int type)
{
    private const int DataBits = 212;

    private BigInteger data;
    private int length;

    /// <summary>Type 1.</summary>
    public static SbasFrame Mask(int iodp, params int[] prns) =>
        new SbasFrame(1).Put(1, [.. Enumerable.Range(1, 210).Select(prn => prns.Contains(prn) ? 1 : 0)]).Put(2, iodp);

    /// <summary>Type 2, or type 0 in its place, with one correction and one UDRE indicator in all its slots.</summary>
    public static SbasFrame Fast(int iodf, int iodp, double rangeM, int udrei, int type = 2) =>
        new SbasFrame(type).Put(2, iodf, iodp).Repeat(13, 12, (int)(8 * rangeM)).Repeat(13, 4, udrei);

    /// <summary>Appends fields of one width, in two's complement.</summary>
    public SbasFrame Put(int bits, params int[] values)
    {
        foreach (int value in values)
        {
            data = (data << bits) | (value & ((BigInteger.One << bits) - 1));
            length += bits;
        }

        return this;
    }

    public SbasFrame Repeat(int count, int bits, int value) => Put(bits, [.. Enumerable.Repeat(value, count)]);

    /// <summary>The 250 bits as they are sent from a whole second on, filled up to 32 bytes.</summary>
    public byte[] Bytes(GpsTime start)
    {
        int preamble = new[] { 0x53, 0x9A, 0xC6 }[(int)start.SecondsOfWeek % 3];
        BigInteger message = ((new BigInteger((preamble << 6) | type) << DataBits) | (data << (DataBits - length))) << 24;
        BigInteger remainder = message;
        while (remainder.GetBitLength() > 24)
        {
            remainder ^= new BigInteger(0x1864CFB) << (int)(remainder.GetBitLength() - 25);
        }

        return ((message | remainder) << 6).ToByteArray(isUnsigned: true, isBigEndian: true);
    }

    public SbasMessage At(GpsTime start, int prn = 120)
    {
        byte[] bits = Bytes(start)[..SbasMessage.Bytes];
        bits[^1] &= 0xC0;
        return new SbasMessage(prn, start, bits);
    }
}
