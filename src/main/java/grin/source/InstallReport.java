package grin.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.model.GrinException;
import grin.net.Request;
import org.apiguardian.api.API;

/**
 * The request that tells a PineStore catalogue that one of its projects was installed, as its terms ask. It holds the
 * project's number and nothing about the user.
 *
 * @param trusted whether the user named the site, which may then be on a private network
 */
@API(status = API.Status.INTERNAL)
public record InstallReport(String site, String projectId, boolean trusted) {
    /** Returns whether the site took the report. */
    boolean send(SourceContext context) {
        Request request = Request.of("POST", site + "/api/log/download")
                .trusted(trusted)
                .header("Content-Type", "application/json")
                .body(("{\"projectId\":" + projectId + "}").getBytes(UTF_8));
        try {
            return context.http.send(request, context.retryNotices).ok();
        } catch (GrinException e) {
            return false;
        }
    }
}
