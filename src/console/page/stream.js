// A shared worker, which holds one stream for all tabs: a browser allows only six connections to a server.
const channel = new BroadcastChannel(self.location.href);

function listen() {
  const stream = new EventSource("api/stream");
  const giveUp = () => {
    clearTimeout(watchdog);
    stream.close();
    channel.postMessage(null);
    setTimeout(listen, 1000);
  };
  let watchdog = setTimeout(giveUp, 6000);
  stream.onerror = giveUp;
  stream.onmessage = (message) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, 6000);
    channel.postMessage(message.data);
  };
}
listen();
