# A Sidekiq process takes jobs from two queues. It loads this file too, for the job's class.
require 'sidekiq'
require 'sidekiq/api'

$stdout.sync = true
Sidekiq.logger = Sidekiq::Logger.new($stderr, level: Logger::WARN)
Redis.silence_deprecations = true

class Delivery
  include Sidekiq::Worker

  def perform(number)
    $stdout.write("got job #{number}\n")
    Sidekiq.redis { |redis| redis.incr('delivered') }
  end
end

def await_deliveries(count)
  3000.times do
    return if Sidekiq.redis { |redis| redis.get('delivered') }.to_i >= count

    sleep 0.01
  end
  raise "fewer than #{count} jobs were done"
end

unless Sidekiq.server?
  worker = spawn('sidekiq', '-r', File.expand_path(__FILE__), '-q', 'high', '-q', 'low', '-e', 'production', in: File::NULL)
  begin
    count = 0
    until IO.select([$stdin], nil, nil, 0.002)
      $stdout.write("sent job #{count}\n")
      Delivery.set(queue: count.even? ? 'high' : 'low').perform_async(count)
      await_deliveries((count += 1) - 10)
    end
    await_deliveries(count)
    raise 'the process has no heartbeat' unless Sidekiq::ProcessSet.new.size == 1
  ensure
    Process.kill('TERM', worker)
    Process.wait(worker)
  end
end
