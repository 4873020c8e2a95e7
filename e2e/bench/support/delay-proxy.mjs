// Passes TCP on to a loopback port, half of a round trip late in each direction. Arguments: port, round trip in ms.
import { connect, createServer } from 'node:net';

const [port, roundTripMs] = process.argv.slice(2).map(Number);

function carry(from, to) {
  // Timers of one length fire in the order they were set, so the bytes keep theirs.
  const later = (act) => setTimeout(act, roundTripMs / 2);
  from.on('data', (bytes) => later(() => to.write(bytes) || from.pause()));
  to.on('drain', () => from.resume());
  from.on('end', () => later(() => to.end()));
  from.on('error', () => later(() => to.destroy()));
}

const options = { noDelay: true, allowHalfOpen: true };
const server = createServer(options, (client) => {
  const storage = connect({ host: '127.0.0.1', port, ...options });
  carry(client, storage);
  carry(storage, client);
}).listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
