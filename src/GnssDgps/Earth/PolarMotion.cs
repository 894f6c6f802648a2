using GnssDgps.Timing;

namespace GnssDgps.Earth;

/// <summary>
/// Where the Earth's axis was, well enough for the pole tide, in which 0.03 arcsec is 1 mm. The table has every 60th day of the IERS's
/// series EOP C04, up to 24 July 2026; from December 2022 to September 2025 it is as republished by CelesTrak. Interpolation is
/// within 0.02 arcsec. The last row is predicted by a fit of a mean, a year and Chandler's 435 days to the twelve values before it.
/// Tried on the past, such a prediction is out by 0.03 to 0.05 arcsec RMS, against 0.15 for no wobble at all.
/// </summary>
internal static class PolarMotion
{
    private const double StepDays = 60;

    /// <summary>17 May 1993, in days of GPS time.</summary>
    private const double FirstDay = 4880;

    /// <summary>Pairs of x and y in milliarcseconds.</summary>
    private static ReadOnlySpan<short> Table =>
    [
        11, 170, -71, 227, -100, 339, -52, 437, 38, 480, 156, 424, // from 1993-05-17
        188, 310, 119, 198, -6, 175, -143, 274, -142, 433, -37, 541, // from 1994-05-12
        155, 535, 285, 364, 217, 157, 19, 83, -177, 194, -216, 403, // from 1995-05-07
        -60, 575, 176, 550, 298, 357, 205, 147, -2, 93, -163, 207, // from 1996-05-01
        -169, 417, -5, 534, 177, 470, 228, 320, 129, 188, -38, 184, // from 1997-04-26
        -114, 304, -90, 424, 44, 477, 148, 421, 138, 316, 87, 248, // from 1998-04-21
        7, 246, -32, 298, -12, 349, 14, 383, 37, 381, 65, 372, // from 1999-04-16
        78, 344, 113, 311, 82, 248, -16, 251, -82, 346, -36, 450, // from 2000-04-10
        99, 487, 229, 386, 231, 212, 62, 118, -118, 196, -172, 385, // from 2001-04-05
        -35, 540, 152, 530, 248, 377, 207, 211, 20, 142, -135, 245, // from 2002-03-31
        -148, 419, -4, 541, 200, 502, 263, 330, 162, 179, -16, 167, // from 2003-03-26
        -132, 282, -99, 448, 36, 521, 182, 464, 208, 329, 132, 221, // from 2004-03-20
        -4, 223, -65, 320, -26, 410, 50, 423, 72, 395, 49, 382, // from 2005-03-15
        80, 382, 108, 353, 128, 292, 77, 254, -6, 277, -53, 351, // from 2006-03-10
        -12, 450, 85, 490, 210, 407, 198, 262, 48, 191, -76, 255, // from 2007-03-05
        -124, 402, 10, 532, 202, 506, 298, 339, 201, 162, 15, 139, // from 2008-02-28
        -134, 276, -77, 469, 103, 540, 258, 445, 250, 283, 123, 194, // from 2009-02-22
        -23, 231, -69, 360, 16, 475, 174, 448, 234, 334, 172, 224, // from 2010-02-17
        31, 211, -44, 302, 8, 420, 128, 440, 186, 363, 155, 279, // from 2011-02-12
        46, 254, -14, 324, 53, 399, 150, 398, 168, 331, 117, 300, // from 2012-02-07
        42, 311, 51, 376, 108, 407, 171, 362, 138, 296, 58, 293, // from 2013-02-01
        24, 343, 37, 416, 118, 446, 190, 387, 197, 298, 91, 254, // from 2014-01-27
        7, 299, 8, 385, 72, 450, 180, 431, 221, 340, 137, 258, // from 2015-01-22
        25, 280, -21, 389, 62, 489, 183, 468, 236, 368, 167, 275, // from 2016-01-17
        69, 266, 5, 341, 56, 444, 182, 444, 241, 344, 172, 252, // from 2017-01-11
        53, 253, 7, 357, 73, 441, 172, 425, 212, 364, 183, 295, // from 2018-01-06
        86, 271, 40, 346, 72, 411, 158, 421, 216, 356, 167, 285, // from 2019-01-01
        87, 281, 27, 345, 67, 429, 154, 435, 218, 370, 173, 304, // from 2019-12-27
        79, 295, 51, 362, 97, 428, 183, 431, 248, 353, 193, 263, // from 2020-12-21
        85, 260, 17, 344, 58, 454, 185, 480, 296, 376, 262, 236, // from 2021-12-16
        117, 189, -16, 263, -5, 429, 119, 512, 275, 462, 298, 319, // from 2022-12-11
        215, 218, 58, 224, -12, 346, 35, 454, 164, 477, 226, 408, // from 2023-12-06
        195, 330, 108, 307, 58, 373, 112, 438, 202, 430, 229, 352, // from 2024-11-30
        137, 314, 92, 351, 111, 404, 177, 410, 218, 370, // from 2025-11-25

        // Predicted.
        200, 311, 115, 288, 47, 355, 70, 455, 175, 491, 268, 418, // from 2026-09-21
    ];

    /// <summary>Null before July 1993 and after May 2027.</summary>
    public static (double XArcsec, double YArcsec)? At(GpsTime time)
    {
        double steps = (((time - default(GpsTime)) / GpsTime.SecondsPerDay) - FirstDay) / StepDays;
        if (steps < 1 || steps >= (Table.Length / 2) - 2)
        {
            return null;
        }

        int before = (int)steps;
        ReadOnlySpan<short> pairs = Table[(2 * (before - 1))..];
        return (Cubic(pairs, steps - before) / 1000, Cubic(pairs[1..], steps - before) / 1000);
    }

    /// <summary>Lagrange's polynomial through every other value, at a share of the way from the second to the third.</summary>
    private static double Cubic(ReadOnlySpan<short> values, double share) =>
        (((values[6] * (share + 1)) - (values[0] * (share - 2))) * share * (share - 1) / 6)
        + (((values[2] * (share - 1)) - (values[4] * share)) * (share + 1) * (share - 2) / 2);
}
