using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GnssDgps.Diagnostics;
using GnssDgps.Network;

namespace GnssDgps.Tests.Network;

public sealed class NtripTlsTests
{
    [Fact]
    public async Task Reads_from_a_trusted_caster()
    {
        using var certificate = SelfSigned(forLoopback: true, daysLeft: 1);
        using var caster = new MockCaster(call => call.SendAndHoldAsync(MockCaster.Chunked + "3\r\nabc\r\n"), certificate);
        await using var stream = new NtripStream(caster.Address(), Trusting(certificate));
        (await MockCaster.ReadAsync(stream, 3)).Should().Be("abc");
    }

    [Theory]
    [InlineData(false, true, 1, "not trusted")]
    [InlineData(true, false, 1, "another host")]
    [InlineData(true, true, -1, "expired")]
    public async Task A_bad_certificate_is_an_error_and_gets_no_password(bool trusted, bool forLoopback, int daysLeft, string words)
    {
        using var certificate = SelfSigned(forLoopback, daysLeft);
        using var caster = new MockCaster(call => call.SendAsync(MockCaster.Icy + "1"), certificate);
        await using var stream = new NtripStream(caster.Address(), trusted ? Trusting(certificate) : null);
        var error = await Assert.ThrowsAsync<DgpsException>(() => MockCaster.ReadAsync(stream, 1));
        error.Code.Should().Be(ErrorCode.CertificateRefused);
        error.Message.Should().Contain(words);
        caster.Requests.Should().BeEmpty();
    }

    private static NtripOptions Trusting(X509Certificate2 root) => new()
    {
        Trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { root },
            RevocationMode = X509RevocationMode.NoCheck,
        },
    };

    private static X509Certificate2 SelfSigned(bool forLoopback, int daysLeft)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Test caster", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(forLoopback ? IPAddress.Loopback : IPAddress.IPv6Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var made = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(daysLeft));

        // Windows serves only with a key that has been through a file format.
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), null);
    }
}
