/** Compiled against each release from 0.2.0 on, so it may use only what that one has. */
module com.example.listener {
  requires dev.tandem.api;

  provides dev.tandem.api.PolicyProvider with
      com.example.listener.Listener;
}
