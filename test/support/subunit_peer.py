"""Reads and writes subunit v2 with python-subunit: one JSON request a line, one answer a line."""
import base64
import datetime
import io
import json
import sys

import subunit
import testtools

EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)
MICROSECOND = datetime.timedelta(microseconds=1)


class Packets(testtools.StreamResult):
    def __init__(self):
        self.packets = []

    def status(self, test_id=None, test_status=None, test_tags=None, runnable=True,
               file_name=None, file_bytes=None, eof=False, mime_type=None, route_code=None,
               timestamp=None):
        self.packets.append({
            'id': test_id,
            'status': test_status,
            'tags': None if test_tags is None else sorted(test_tags),
            'runnable': runnable,
            'fileName': file_name,
            'bytes': None if file_bytes is None else base64.b64encode(file_bytes).decode(),
            'eof': eof,
            'mimeType': mime_type,
            'route': route_code,
            'microseconds': None if timestamp is None else (timestamp - EPOCH) // MICROSECOND,
        })


def decode(stream):
    result = Packets()
    source = io.BytesIO(base64.b64decode(stream))
    subunit.ByteStreamToStreamResult(source, non_subunit_name='noise').run(result)
    return result.packets


def encode(packets):
    output = io.BytesIO()
    writer = subunit.StreamResultToBytes(output)
    for packet in packets:
        field = packet.get
        writer.status(
            test_id=field('id'), test_status=field('status'), test_tags=field('tags'),
            runnable=field('runnable', True), file_name=field('fileName'),
            file_bytes=None if field('bytes') is None else base64.b64decode(field('bytes')),
            eof=field('eof', False), mime_type=field('mimeType'), route_code=field('route'),
            timestamp=None if field('microseconds') is None
            else EPOCH + field('microseconds') * MICROSECOND)
    return base64.b64encode(output.getvalue()).decode()


for line in sys.stdin:
    request = json.loads(line)
    try:
        answer = {'value': {'decode': decode, 'encode': encode}[request['call']](request['value'])}
    except Exception as error:
        answer = {'error': repr(error)}
    print(json.dumps(answer), flush=True)
